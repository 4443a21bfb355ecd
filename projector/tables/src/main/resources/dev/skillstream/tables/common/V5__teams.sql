-- These follow from the facts in the events' headers.
CREATE TABLE token_limit (
  token_id ${text} NOT NULL PRIMARY KEY
) ${clustered};

CREATE TABLE user_state (
  user_id      ${text} NOT NULL PRIMARY KEY,
  is_disabled  INTEGER NOT NULL,
  disabled_at  ${text},
  is_onboarded INTEGER NOT NULL
) ${clustered};

CREATE TABLE user_identity (
  user_id ${text} NOT NULL,
  id      ${text} NOT NULL,
  issuer  TEXT NOT NULL,
  subject TEXT NOT NULL,
  PRIMARY KEY (user_id, id)
) ${clustered};
CREATE INDEX user_identity_by_id ON user_identity (id);

CREATE TABLE invitation (
  id         ${text} NOT NULL PRIMARY KEY,
  vault_id   ${text} NOT NULL,
  email      ${text} NOT NULL,
  role       TEXT NOT NULL,
  status     TEXT NOT NULL,
  invited_by TEXT NOT NULL,
  expires_at ${text} NOT NULL,
  created_at ${text} NOT NULL,
  updated_at ${text} NOT NULL
);
CREATE INDEX invitation_by_email ON invitation (email);
CREATE INDEX invitation_by_vault ON invitation (vault_id);

CREATE TABLE share (
  id         ${text} NOT NULL PRIMARY KEY,
  vault_id   ${text} NOT NULL,
  sequence   BIGINT NOT NULL,
  maker_id   ${text} NOT NULL,
  skill_id   ${text},
  hash       ${text} NOT NULL,
  is_live    INTEGER NOT NULL,
  created_at ${text} NOT NULL,
  expires_at ${text},
  ended_at   ${text}
);
CREATE INDEX share_by_hash ON share (hash);
CREATE INDEX share_by_vault ON share (vault_id, maker_id);

CREATE TABLE access_log (
  vault_id ${text} NOT NULL,
  sequence BIGINT NOT NULL,
  ordinal  INTEGER NOT NULL,
  time     ${text} NOT NULL,
  actor    TEXT NOT NULL,
  action   TEXT NOT NULL,
  subject  ${text} NOT NULL,
  PRIMARY KEY (vault_id, sequence, ordinal)
) ${clustered};

-- Not from the log: a login that is under way, kept here so that any API process can go on with it.
CREATE TABLE device_login (
  device_hash ${text} NOT NULL PRIMARY KEY,
  user_code   ${text} NOT NULL,
  client_id   TEXT NOT NULL,
  expires_at  ${text} NOT NULL,
  polled_at   ${text} NOT NULL,
  status      TEXT NOT NULL,
  user_id     TEXT
);
CREATE INDEX device_login_by_code ON device_login (user_code);
CREATE INDEX device_login_by_age ON device_login (expires_at);
