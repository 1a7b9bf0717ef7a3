-- The PostgreSQL file of the same name explains each table.

CREATE TABLE keyring_versions (
  version INTEGER PRIMARY KEY,
  fingerprint TEXT NOT NULL,
  created_at INTEGER NOT NULL
) STRICT;

CREATE TABLE logs (
  log_id INTEGER PRIMARY KEY,
  public_id TEXT NOT NULL,
  kind TEXT NOT NULL,
  owner TEXT NOT NULL,
  size INTEGER NOT NULL,
  removals INTEGER NOT NULL,
  usage_month INTEGER NOT NULL,
  usage_count INTEGER NOT NULL,
  last_hash BLOB NOT NULL,
  edge BLOB NOT NULL,
  retention_digest BLOB NOT NULL,
  checkpoint TEXT NOT NULL,
  seal BLOB NOT NULL
) STRICT;

CREATE TABLE events (
  log_id INTEGER NOT NULL,
  seq INTEGER NOT NULL,
  occurred_at INTEGER NOT NULL,
  recorded_at INTEGER NOT NULL,
  anonymized_at INTEGER,
  kind_key INTEGER NOT NULL,
  actor_key INTEGER NOT NULL,
  organization_key INTEGER NOT NULL,
  address_key INTEGER NOT NULL,
  target_key INTEGER NOT NULL,
  replay_key INTEGER NOT NULL,
  do_not_forward INTEGER NOT NULL CHECK (do_not_forward IN (0, 1)),
  id BLOB NOT NULL,
  environment TEXT NOT NULL,
  organization TEXT NOT NULL,
  action TEXT NOT NULL,
  actor_type TEXT NOT NULL,
  actor_id TEXT NOT NULL,
  actor_name TEXT NOT NULL,
  actor_email TEXT NOT NULL,
  targets TEXT NOT NULL,
  severity TEXT NOT NULL,
  category TEXT NOT NULL,
  ip_address TEXT NOT NULL,
  user_agent TEXT NOT NULL,
  idempotency_key TEXT NOT NULL,
  description TEXT NOT NULL,
  metadata BLOB NOT NULL,
  salts BLOB NOT NULL,
  hash BLOB NOT NULL,
  prev_hash BLOB NOT NULL,
  signature BLOB NOT NULL,
  erasure_seal BLOB NOT NULL,
  PRIMARY KEY (log_id, seq)
) STRICT;
CREATE INDEX events_by_id ON events (id);
CREATE INDEX events_by_time ON events (log_id, occurred_at, seq);
CREATE INDEX events_by_kind_key ON events (kind_key, occurred_at, seq) WHERE kind_key <> 0;
CREATE INDEX events_by_actor_key ON events (actor_key, occurred_at, seq, organization_key, kind_key) WHERE actor_key <> 0;
CREATE INDEX events_by_organization_key ON events (organization_key, occurred_at, seq, kind_key) WHERE organization_key <> 0;
CREATE INDEX events_by_address_key ON events (address_key, occurred_at, seq) WHERE address_key <> 0;
CREATE INDEX events_by_target_key ON events (target_key, occurred_at, seq) WHERE target_key <> 0;
CREATE INDEX events_by_replay_key ON events (replay_key, occurred_at, seq) WHERE replay_key <> 0;

CREATE TABLE mentions (
  log_id INTEGER NOT NULL,
  seq INTEGER NOT NULL,
  mention_key INTEGER NOT NULL,
  occurred_at INTEGER NOT NULL,
  PRIMARY KEY (log_id, seq, mention_key)
) STRICT, WITHOUT ROWID;
CREATE INDEX mentions_by_mention_key ON mentions (mention_key, occurred_at, seq) WHERE mention_key <> 0;

CREATE TABLE kinds (
  log_id INTEGER NOT NULL,
  kind_key INTEGER NOT NULL,
  target_type TEXT NOT NULL,
  environment TEXT NOT NULL,
  action TEXT NOT NULL,
  folded_action TEXT NOT NULL,
  actor_type TEXT NOT NULL,
  severity TEXT NOT NULL,
  category TEXT NOT NULL,
  seal INTEGER NOT NULL,
  PRIMARY KEY (log_id, kind_key, target_type)
) STRICT, WITHOUT ROWID;

CREATE TABLE actors (
  log_id INTEGER NOT NULL,
  actor_key INTEGER NOT NULL,
  actor_id TEXT NOT NULL,
  folded_id TEXT NOT NULL,
  folded_name TEXT NOT NULL,
  folded_email TEXT NOT NULL,
  seal INTEGER NOT NULL,
  PRIMARY KEY (log_id, actor_key)
) STRICT, WITHOUT ROWID;
CREATE INDEX actors_by_id ON actors (log_id, actor_id);
CREATE INDEX actors_by_email ON actors (log_id, folded_email);

CREATE TABLE tiles (
  log_id INTEGER NOT NULL,
  level INTEGER NOT NULL,
  position INTEGER NOT NULL,
  hashes BLOB NOT NULL,
  PRIMARY KEY (log_id, level, position)
) STRICT;

CREATE TABLE retention_checkpoints (
  log_id INTEGER NOT NULL,
  first_seq INTEGER NOT NULL,
  last_seq INTEGER NOT NULL,
  seqs BLOB NOT NULL,
  purged_count INTEGER NOT NULL,
  erased_parts INTEGER NOT NULL,
  first_occurred_at INTEGER NOT NULL,
  last_occurred_at INTEGER NOT NULL,
  last_hash BLOB NOT NULL,
  reason TEXT NOT NULL,
  purged_at INTEGER NOT NULL,
  seal BLOB NOT NULL,
  PRIMARY KEY (log_id, first_seq)
) STRICT;

CREATE TABLE retention_policies (
  log_id INTEGER PRIMARY KEY,
  policy TEXT NOT NULL
) STRICT;

CREATE TABLE daily_counts (
  log_id INTEGER NOT NULL,
  day INTEGER NOT NULL,
  kind_key INTEGER NOT NULL,
  events INTEGER NOT NULL,
  PRIMARY KEY (log_id, day, kind_key)
) STRICT, WITHOUT ROWID;

CREATE TABLE verifications (
  log_id INTEGER PRIMARY KEY,
  finished_at INTEGER NOT NULL,
  result TEXT NOT NULL
) STRICT;

-- SQLite only: whether stale copies of removed rows may remain in the file.
CREATE TABLE scrubs (
  wanted INTEGER NOT NULL,
  done INTEGER NOT NULL
) STRICT;
INSERT INTO scrubs VALUES (0, 0);
