CREATE TABLE projects (
  id text PRIMARY KEY,
  name text NOT NULL,
  plan text NOT NULL,
  environments text NOT NULL,
  public_receipts boolean NOT NULL,
  derive_keys boolean NOT NULL,
  event_log_id bigint NOT NULL UNIQUE,
  history_log_id bigint NOT NULL,
  created_at bigint NOT NULL,
  deleted_at bigint
);

CREATE TABLE api_keys (
  id text PRIMARY KEY,
  project_id text NOT NULL REFERENCES projects (id),
  name text NOT NULL,
  prefix text NOT NULL,
  digest bytea NOT NULL UNIQUE,
  scopes text NOT NULL,
  environments text,
  created_at bigint NOT NULL,
  expires_at bigint,
  last_used_at bigint,
  revoked_at bigint
);
CREATE INDEX api_keys_by_project ON api_keys (project_id);

-- Work that one server at a time may do.
CREATE TABLE leases (
  name text PRIMARY KEY,
  holder text NOT NULL,
  expires_at bigint NOT NULL
);
