-- A setting without a row has its default.
CREATE TABLE vault_setting (
  vault_id ${text} NOT NULL,
  name     ${text} NOT NULL,
  value    TEXT NOT NULL,
  PRIMARY KEY (vault_id, name)
);

-- The versions that a purge has named. One that names none is in purge_log alone.
CREATE TABLE purged_version (
  skill_id ${text} NOT NULL,
  version  INTEGER NOT NULL,
  PRIMARY KEY (skill_id, version)
);
