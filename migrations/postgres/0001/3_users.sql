
CREATE TABLE users (
  id text PRIMARY KEY,
  email text NOT NULL UNIQUE,
  name text NOT NULL,
  password_hash text NOT NULL,
  operator boolean NOT NULL,
  totp_secret bytea,
  totp_enabled boolean NOT NULL,
  totp_step bigint NOT NULL,
  recovery_digests text NOT NULL,
  activity_log_id bigint NOT NULL,
  created_at bigint NOT NULL
);

CREATE TABLE members (
  project_id text NOT NULL REFERENCES projects (id),
  user_id text NOT NULL REFERENCES users (id) ON DELETE CASCADE,
  role text NOT NULL,
  created_at bigint NOT NULL,
  PRIMARY KEY (project_id, user_id)
);
CREATE INDEX members_by_user ON members (user_id);

CREATE TABLE invitations (
  id text PRIMARY KEY,
  digest bytea NOT NULL UNIQUE,
  project_id text NOT NULL REFERENCES projects (id),
  email text NOT NULL,
  role text NOT NULL,
  invited_by text NOT NULL,
  expires_at bigint NOT NULL,
  UNIQUE (project_id, email)
);

CREATE TABLE sessions (
  id text PRIMARY KEY,
  digest bytea NOT NULL UNIQUE,
  user_id text NOT NULL REFERENCES users (id) ON DELETE CASCADE,
  awaits_code boolean NOT NULL,
  ip_address text NOT NULL,
  user_agent text NOT NULL,
  created_at bigint NOT NULL,
  last_seen_at bigint NOT NULL,
  expires_at bigint NOT NULL
);
CREATE INDEX sessions_by_user ON sessions (user_id);

-- One-time links: those that reset a user's password, and without a user, those that set the server up.
CREATE TABLE tickets (
  digest bytea PRIMARY KEY,
  user_id text REFERENCES users (id) ON DELETE CASCADE,
  expires_at bigint NOT NULL
);

-- The addresses and browsers that each user has signed in from.
CREATE TABLE known_origins (
  user_id text NOT NULL REFERENCES users (id) ON DELETE CASCADE,
  digest bytea NOT NULL,
  PRIMARY KEY (user_id, digest)
);

-- Attempts at guessing, counted here so that more servers do not allow more guesses.
CREATE TABLE throttles (
  digest bytea PRIMARY KEY,
  attempts bigint NOT NULL,
  expires_at bigint NOT NULL
);
