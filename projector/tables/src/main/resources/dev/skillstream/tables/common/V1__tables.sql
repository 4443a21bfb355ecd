-- Every row follows from the events topic. There are no foreign keys: vaults are projected
-- independently, so a link may arrive before the skill in another vault that it points at.
-- Times are ISO 8601 text in UTC. docs/analysts.md describes each table.

CREATE TABLE projection_position (
  partition_id INTEGER NOT NULL PRIMARY KEY,
  next_offset  BIGINT NOT NULL
);

CREATE TABLE projection_state (
  name  ${text} NOT NULL PRIMARY KEY,
  value TEXT NOT NULL
);

CREATE TABLE command_log (
  vault_id   ${text} NOT NULL,
  sequence   BIGINT NOT NULL,
  command_id ${text} NOT NULL,
  actor      TEXT NOT NULL,
  time       ${text} NOT NULL,
  PRIMARY KEY (vault_id, sequence)
) ${clustered};
CREATE INDEX command_log_by_id ON command_log (command_id);

CREATE TABLE app_user (
  id                ${text} NOT NULL PRIMARY KEY,
  name              ${text} NOT NULL,
  folded_name       TEXT NOT NULL,
  email             TEXT NOT NULL,
  is_admin          INTEGER NOT NULL,
  personal_vault_id TEXT NOT NULL,
  created_at        ${text} NOT NULL
);
CREATE INDEX app_user_by_name ON app_user (folded_name);
CREATE INDEX app_user_by_email ON app_user (email);

CREATE TABLE api_token (
  id         ${text} NOT NULL PRIMARY KEY,
  user_id    ${text} NOT NULL,
  hash       TEXT NOT NULL,
  label      TEXT NOT NULL,
  created_at ${text} NOT NULL,
  expires_at ${text}
);
CREATE INDEX api_token_by_hash ON api_token (hash);
CREATE INDEX api_token_by_user ON api_token (user_id);

CREATE TABLE vault (
  id         ${text} NOT NULL PRIMARY KEY,
  slug       ${text} NOT NULL,
  name       TEXT NOT NULL,
  type       TEXT NOT NULL,
  color      TEXT,
  created_at ${text} NOT NULL
);

CREATE TABLE vault_member (
  user_id    ${text} NOT NULL,
  vault_id   ${text} NOT NULL,
  role       TEXT NOT NULL,
  is_enabled INTEGER NOT NULL,
  created_at ${text} NOT NULL,
  updated_at ${text} NOT NULL,
  PRIMARY KEY (user_id, vault_id)
) ${clustered};
CREATE INDEX vault_member_by_vault ON vault_member (vault_id);

CREATE TABLE content (
  skill_id ${text} NOT NULL,
  hash     ${text} NOT NULL,
  bytes    ${bytes} NOT NULL,
  PRIMARY KEY (skill_id, hash)
);

CREATE TABLE purge_log (
  skill_id ${text} NOT NULL,
  sequence BIGINT NOT NULL,
  hash     ${text} NOT NULL,
  actor    TEXT NOT NULL,
  time     ${text} NOT NULL,
  PRIMARY KEY (skill_id, sequence, hash)
);

CREATE TABLE skill (
  id                ${text} NOT NULL PRIMARY KEY,
  vault_id          ${text} NOT NULL,
  version           INTEGER NOT NULL,
  slug              ${text} NOT NULL,
  name              ${text} NOT NULL,
  description       TEXT NOT NULL,
  markdown_hash     ${text} NOT NULL,
  frontmatter       TEXT NOT NULL,
  header            TEXT,
  metadata          TEXT NOT NULL,
  source_url        TEXT,
  source_identifier TEXT,
  created_by        TEXT NOT NULL,
  created_at        ${text} NOT NULL,
  updated_at        ${text} NOT NULL,
  renamed_at        ${text} NOT NULL
);
CREATE INDEX skill_by_slug ON skill (slug, vault_id);
CREATE INDEX skill_by_age ON skill (vault_id, created_at DESC, id);

CREATE TABLE skill_resource (
  id           ${text} NOT NULL PRIMARY KEY,
  skill_id     ${text} NOT NULL,
  vault_id     ${text} NOT NULL,
  path         ${text} NOT NULL,
  kind         TEXT NOT NULL,
  content_hash ${text} NOT NULL,
  size         BIGINT NOT NULL,
  is_binary    INTEGER NOT NULL,
  metadata     TEXT NOT NULL,
  created_at   ${text} NOT NULL,
  updated_at   ${text} NOT NULL,
  renamed_at   ${text} NOT NULL
);
CREATE INDEX skill_resource_by_skill ON skill_resource (skill_id, path);
CREATE INDEX skill_resource_by_vault ON skill_resource (vault_id);

CREATE TABLE skill_link (
  source_skill_id ${text} NOT NULL,
  id              ${text} NOT NULL,
  vault_id        ${text} NOT NULL,
  source_type     TEXT NOT NULL,
  source_id       ${text} NOT NULL,
  target_type     TEXT NOT NULL,
  target_id       ${text} NOT NULL,
  target_skill_id ${text} NOT NULL,
  target_vault_id ${text} NOT NULL,
  kind            TEXT NOT NULL,
  origin          TEXT NOT NULL,
  note            TEXT,
  created_at      ${text} NOT NULL,
  PRIMARY KEY (source_skill_id, id)
) ${clustered};
CREATE INDEX skill_link_by_target ON skill_link (target_skill_id, source_skill_id, id);
CREATE INDEX skill_link_manual ON skill_link (id) WHERE origin = 'manual';

CREATE TABLE broken_mention (
  source_skill_id ${text} NOT NULL,
  source_id       ${text} NOT NULL,
  target_id       ${text} NOT NULL,
  vault_id        ${text} NOT NULL,
  target_type     TEXT NOT NULL,
  target_skill_id ${text} NOT NULL,
  mentions        INTEGER NOT NULL,
  since           ${text} NOT NULL,
  PRIMARY KEY (source_skill_id, source_id, target_id)
) ${clustered};
CREATE INDEX broken_mention_by_vault ON broken_mention (vault_id);

CREATE TABLE skill_version (
  skill_id          ${text} NOT NULL,
  version           INTEGER NOT NULL,
  vault_id          ${text} NOT NULL,
  sequence          BIGINT NOT NULL,
  time              ${text} NOT NULL,
  actor             ${text} NOT NULL,
  action            TEXT NOT NULL,
  changed           TEXT NOT NULL,
  slug              ${text} NOT NULL,
  name              ${text} NOT NULL,
  description       TEXT NOT NULL,
  markdown_hash     ${text} NOT NULL,
  frontmatter       TEXT NOT NULL,
  header            TEXT,
  metadata          TEXT NOT NULL,
  source_url        TEXT,
  source_identifier TEXT,
  created_by        TEXT NOT NULL,
  created_at        ${text} NOT NULL,
  PRIMARY KEY (skill_id, version)
);
CREATE INDEX skill_version_by_vault ON skill_version (vault_id, sequence);

CREATE TABLE resource_version (
  resource_id  ${text} NOT NULL,
  sequence     BIGINT NOT NULL,
  skill_id     ${text} NOT NULL,
  vault_id     ${text} NOT NULL,
  time         ${text} NOT NULL,
  action       TEXT NOT NULL,
  path         ${text} NOT NULL,
  kind         TEXT NOT NULL,
  content_hash ${text} NOT NULL,
  size         BIGINT NOT NULL,
  is_binary    INTEGER NOT NULL,
  metadata     TEXT NOT NULL,
  created_at   ${text} NOT NULL,
  PRIMARY KEY (resource_id, sequence)
);
CREATE INDEX resource_version_by_skill ON resource_version (skill_id, sequence);

-- Only ever appended to, at the end of its vault, so it has no index but its key.
CREATE TABLE link_change (
  vault_id        ${text} NOT NULL,
  sequence        BIGINT NOT NULL,
  event_index     INTEGER NOT NULL,
  link_index      INTEGER NOT NULL,
  time            ${text} NOT NULL,
  action          TEXT NOT NULL,
  cause           TEXT NOT NULL,
  link_id         ${text} NOT NULL,
  source_type     TEXT NOT NULL,
  source_id       ${text} NOT NULL,
  source_skill_id ${text} NOT NULL,
  target_type     TEXT NOT NULL,
  target_id       ${text} NOT NULL,
  target_skill_id ${text} NOT NULL,
  target_vault_id ${text} NOT NULL,
  kind            TEXT NOT NULL,
  origin          TEXT NOT NULL,
  note            TEXT,
  PRIMARY KEY (vault_id, sequence, event_index, link_index)
) ${clustered};

-- Skills whose entry in the search index is out of date. A search reads these directly.
CREATE TABLE search_pending (
  skill_id ${text} NOT NULL PRIMARY KEY
) ${clustered};

CREATE VIEW skill_text AS
SELECT s.id, s.vault_id, s.slug, s.name, ${bytes_as_text} AS markdown
FROM skill s JOIN content c ON c.skill_id = s.id AND c.hash = s.markdown_hash;

CREATE VIEW skill_history AS
SELECT v.skill_id, v.version, v.vault_id, v.sequence, v.time, v.actor,
       COALESCE(u.name, v.actor) AS actor_name, v.action, v.changed, v.slug, v.name
FROM skill_version v LEFT JOIN app_user u ON u.id = v.actor;

CREATE VIEW link_history AS
SELECT l.vault_id, l.sequence, l.time, c.command_id, c.actor,
       COALESCE(u.name, c.actor) AS actor_name, l.action, l.cause, l.link_id,
       l.source_type, l.source_id, l.source_skill_id,
       l.target_type, l.target_id, l.target_skill_id, l.kind, l.origin
FROM link_change l
JOIN command_log c ON c.vault_id = l.vault_id AND c.sequence = l.sequence
LEFT JOIN app_user u ON u.id = c.actor;
