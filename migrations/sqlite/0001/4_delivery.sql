-- The PostgreSQL file of the same name explains each table.

CREATE TABLE destinations (
  id TEXT PRIMARY KEY,
  project_id TEXT NOT NULL REFERENCES projects (id),
  log_id INTEGER NOT NULL,
  created_at INTEGER NOT NULL,
  -- Encrypted: the URL, headers, credentials and filter.
  settings BLOB NOT NULL,
  -- Why nothing is sent, or '' while it is enabled.
  disabled_reason TEXT NOT NULL,
  -- Every event up to cursor_seq is delivered, filtered out, or in the retries table.
  cursor_seq INTEGER NOT NULL,
  -- Raised when the owner moves the cursor, which voids the work in flight.
  epoch INTEGER NOT NULL,
  replay_from INTEGER NOT NULL,
  replay_through INTEGER NOT NULL,
  unanswered INTEGER NOT NULL,
  failed_in_a_row INTEGER NOT NULL,
  paused_until INTEGER NOT NULL,
  held_until INTEGER NOT NULL,
  last_success_at INTEGER,
  last_failure_at INTEGER,
  lease_holder TEXT NOT NULL,
  lease_until INTEGER NOT NULL
) STRICT;
CREATE INDEX destinations_by_project ON destinations (project_id);

CREATE TABLE retries (
  destination_id TEXT NOT NULL REFERENCES destinations (id) ON DELETE CASCADE,
  seq INTEGER NOT NULL,
  event_id TEXT NOT NULL,
  attempts INTEGER NOT NULL,
  due_at INTEGER,
  outcome TEXT NOT NULL,
  PRIMARY KEY (destination_id, seq)
) STRICT;
CREATE INDEX retries_by_due_time ON retries (destination_id, due_at) WHERE due_at IS NOT NULL;

CREATE TABLE attempts (
  destination_id TEXT NOT NULL REFERENCES destinations (id) ON DELETE CASCADE,
  at INTEGER NOT NULL,
  id TEXT NOT NULL,
  event_id TEXT NOT NULL,
  events INTEGER NOT NULL,
  status INTEGER NOT NULL,
  outcome TEXT NOT NULL,
  took_micros INTEGER NOT NULL,
  -- Encrypted, and dropped by an erasure: a receiver may quote the event.
  reply BLOB,
  PRIMARY KEY (destination_id, at, id)
) STRICT;
