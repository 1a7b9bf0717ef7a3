-- Times are microseconds since the Unix epoch. Absent text is '' and an absent
-- key is 0, so that each value has one spelling and verify sees any change.

CREATE TABLE keyring_versions (
  version bigint PRIMARY KEY,
  fingerprint text NOT NULL,
  created_at bigint NOT NULL
);

CREATE SEQUENCE log_ids;

-- The signed head of each log. Its row lock serializes the log's writers.
CREATE TABLE logs (
  log_id bigint PRIMARY KEY,
  public_id text NOT NULL,
  kind text NOT NULL,
  owner text NOT NULL,
  size bigint NOT NULL,
  removals bigint NOT NULL,
  usage_month bigint NOT NULL,
  usage_count bigint NOT NULL,
  last_hash bytea NOT NULL,
  edge bytea NOT NULL,
  retention_digest bytea NOT NULL,
  checkpoint text NOT NULL,
  seal bytea NOT NULL
) WITH (fillfactor = 20, toast_tuple_target = 8160);

-- Each *_key is a keyed 64-bit hash of the log and a value, so its index is
-- narrow, needs no log_id, and holds nothing personal.
CREATE TABLE events (
  log_id bigint NOT NULL,
  seq bigint NOT NULL,
  occurred_at bigint NOT NULL,
  recorded_at bigint NOT NULL,
  anonymized_at bigint,
  kind_key bigint NOT NULL,
  actor_key bigint NOT NULL,
  organization_key bigint NOT NULL,
  address_key bigint NOT NULL,
  target_key bigint NOT NULL,
  replay_key bigint NOT NULL,
  do_not_forward boolean NOT NULL,
  id bytea NOT NULL,
  environment text NOT NULL,
  organization text NOT NULL,
  action text NOT NULL,
  actor_type text NOT NULL,
  actor_id text NOT NULL,
  actor_name text NOT NULL,
  actor_email text NOT NULL,
  targets text NOT NULL,
  severity text NOT NULL,
  category text NOT NULL,
  ip_address text NOT NULL,
  user_agent text NOT NULL,
  idempotency_key text NOT NULL,
  description text NOT NULL,
  metadata bytea NOT NULL,
  salts bytea NOT NULL,
  hash bytea NOT NULL,
  prev_hash bytea NOT NULL,
  signature bytea NOT NULL,
  erasure_seal bytea NOT NULL,
  PRIMARY KEY (log_id, seq) WITH (fillfactor = 100)
);
CREATE INDEX events_by_id ON events (id);
-- The predicate holds for every row. Only queries that spell it out can use
-- this index, which keeps the planner from walking it in search of a rare value.
CREATE INDEX events_by_time ON events (log_id, occurred_at, seq) WHERE occurred_at <> 9223372036854775807;
CREATE INDEX events_by_kind_key ON events (kind_key, occurred_at, seq) WHERE kind_key <> 0;
-- The trailing keys let the common pairs of filters pass over events without reading their rows.
CREATE INDEX events_by_actor_key ON events (actor_key, occurred_at, seq, organization_key, kind_key) WHERE actor_key <> 0;
CREATE INDEX events_by_organization_key ON events (organization_key, occurred_at, seq, kind_key) WHERE organization_key <> 0;
CREATE INDEX events_by_address_key ON events (address_key, occurred_at, seq) WHERE address_key <> 0;
CREATE INDEX events_by_target_key ON events (target_key, occurred_at, seq) WHERE target_key <> 0;
CREATE INDEX events_by_replay_key ON events (replay_key, occurred_at, seq) WHERE replay_key <> 0;

-- The keys that do not fit the event's row: targets after the first, and the user acted for.
CREATE TABLE mentions (
  log_id bigint NOT NULL,
  seq bigint NOT NULL,
  mention_key bigint NOT NULL,
  occurred_at bigint NOT NULL,
  PRIMARY KEY (log_id, seq, mention_key)
);
CREATE INDEX mentions_by_mention_key ON mentions (mention_key, occurred_at, seq) WHERE mention_key <> 0;

-- The distinct combinations of an event's low-cardinality fields, with a row for each target type.
CREATE TABLE kinds (
  log_id bigint NOT NULL,
  kind_key bigint NOT NULL,
  target_type text COLLATE "C" NOT NULL,
  environment text NOT NULL,
  action text COLLATE "C" NOT NULL,
  folded_action text NOT NULL,
  actor_type text COLLATE "C" NOT NULL,
  severity text NOT NULL,
  category text COLLATE "C" NOT NULL,
  seal bigint NOT NULL,
  PRIMARY KEY (log_id, kind_key, target_type)
);

-- The distinct combinations of an actor's id, name and email.
CREATE TABLE actors (
  log_id bigint NOT NULL,
  actor_key bigint NOT NULL,
  actor_id text COLLATE "C" NOT NULL,
  folded_id text NOT NULL,
  folded_name text NOT NULL,
  folded_email text COLLATE "C" NOT NULL,
  seal bigint NOT NULL,
  PRIMARY KEY (log_id, actor_key)
);
CREATE INDEX actors_by_id ON actors (log_id, actor_id);
CREATE INDEX actors_by_email ON actors (log_id, folded_email);

CREATE TABLE tiles (
  log_id bigint NOT NULL,
  level bigint NOT NULL,
  position bigint NOT NULL,
  hashes bytea NOT NULL,
  PRIMARY KEY (log_id, level, position)
);

-- Purge records. Bit n of seqs, counting from the low bit of the first byte, stands for first_seq + n.
CREATE TABLE retention_checkpoints (
  log_id bigint NOT NULL,
  first_seq bigint NOT NULL,
  last_seq bigint NOT NULL,
  seqs bytea NOT NULL,
  purged_count bigint NOT NULL,
  erased_parts bigint NOT NULL,
  first_occurred_at bigint NOT NULL,
  last_occurred_at bigint NOT NULL,
  last_hash bytea NOT NULL,
  reason text NOT NULL,
  purged_at bigint NOT NULL,
  seal bytea NOT NULL,
  PRIMARY KEY (log_id, first_seq)
);

-- The head seals this text's digest, so a policy written in SQL deletes nothing.
CREATE TABLE retention_policies (
  log_id bigint PRIMARY KEY,
  policy text NOT NULL
);

CREATE TABLE daily_counts (
  log_id bigint NOT NULL,
  day bigint NOT NULL,
  kind_key bigint NOT NULL,
  events bigint NOT NULL,
  PRIMARY KEY (log_id, day, kind_key)
);

CREATE TABLE verifications (
  log_id bigint PRIMARY KEY,
  finished_at bigint NOT NULL,
  result text NOT NULL
);
