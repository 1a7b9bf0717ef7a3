CREATE TABLE destinations (
  id text PRIMARY KEY,
  project_id text NOT NULL REFERENCES projects (id),
  log_id bigint NOT NULL,
  created_at bigint NOT NULL,
  -- Encrypted: the URL, headers, credentials and filter.
  settings bytea NOT NULL,
  -- Why nothing is sent, or '' while it is enabled.
  disabled_reason text NOT NULL,
  -- Every event up to cursor_seq is delivered, filtered out, or in the retries table.
  cursor_seq bigint NOT NULL,
  -- Raised when the owner moves the cursor, which voids the work in flight.
  epoch bigint NOT NULL,
  replay_from bigint NOT NULL,
  replay_through bigint NOT NULL,
  unanswered bigint NOT NULL,
  failed_in_a_row bigint NOT NULL,
  paused_until bigint NOT NULL,
  held_until bigint NOT NULL,
  last_success_at bigint,
  last_failure_at bigint,
  lease_holder text NOT NULL,
  lease_until bigint NOT NULL
);
CREATE INDEX destinations_by_project ON destinations (project_id);

-- Events behind the cursor that were not delivered. Without a due time, one has finally failed.
CREATE TABLE retries (
  destination_id text NOT NULL REFERENCES destinations (id) ON DELETE CASCADE,
  seq bigint NOT NULL,
  event_id text NOT NULL,
  attempts bigint NOT NULL,
  due_at bigint,
  outcome text NOT NULL,
  PRIMARY KEY (destination_id, seq)
);
CREATE INDEX retries_by_due_time ON retries (destination_id, due_at) WHERE due_at IS NOT NULL;

-- The newest requests to each destination.
CREATE TABLE attempts (
  destination_id text NOT NULL REFERENCES destinations (id) ON DELETE CASCADE,
  at bigint NOT NULL,
  id text NOT NULL,
  event_id text NOT NULL,
  events bigint NOT NULL,
  status bigint NOT NULL,
  outcome text NOT NULL,
  took_micros bigint NOT NULL,
  -- Encrypted, and dropped by an erasure: a receiver may quote the event.
  reply bytea,
  PRIMARY KEY (destination_id, at, id)
);
