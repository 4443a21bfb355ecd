-- Search has an index of its own, outside the tables.
DROP TABLE IF EXISTS search_index;
DROP TABLE IF EXISTS search_key;
DROP TABLE search_pending;

-- These three follow from the other tables, a step behind them, and not from the log.
CREATE TABLE name_position (
  vault_id   ${text} NOT NULL PRIMARY KEY,
  rules      INTEGER NOT NULL,
  edition    TEXT NOT NULL,
  sequence   BIGINT NOT NULL,
  command_id TEXT NOT NULL
) ${clustered};

CREATE TABLE skill_name (
  skill_id ${text} NOT NULL,
  name     ${text} NOT NULL,
  vault_id ${text} NOT NULL,
  is_slug  INTEGER NOT NULL,
  version  INTEGER NOT NULL,
  PRIMARY KEY (skill_id, name)
) ${clustered};
CREATE INDEX skill_name_by_name ON skill_name (name, vault_id);

CREATE TABLE name_candidate (
  skill_id    ${text} NOT NULL,
  ordinal     INTEGER NOT NULL,
  vault_id    ${text} NOT NULL,
  version     INTEGER NOT NULL,
  source_id   ${text} NOT NULL,
  source_path TEXT NOT NULL,
  line        INTEGER NOT NULL,
  name        ${text} NOT NULL,
  form        TEXT NOT NULL,
  required    INTEGER NOT NULL,
  is_plain    INTEGER NOT NULL,
  target_path TEXT,
  PRIMARY KEY (skill_id, ordinal)
) ${clustered};
CREATE INDEX name_candidate_by_name ON name_candidate (name, vault_id, skill_id, ordinal);

-- So that a page of a vault's references does not read them all.
CREATE INDEX skill_by_vault ON skill (vault_id, id);

-- A name means the skill with that slug, or else the only one that has it as another name.
CREATE VIEW named_reference AS
SELECT s.vault_id, s.id AS source_skill_id, c.ordinal, c.source_id, s.slug AS source_slug,
       c.source_path, c.line, c.name, c.form, c.required,
       n.skill_id AS target_skill_id, t.slug AS target_slug, c.target_path
FROM name_candidate c
JOIN skill_name n ON n.name = c.name AND n.vault_id = c.vault_id
JOIN skill s ON s.id = c.skill_id
JOIN skill t ON t.id = n.skill_id
WHERE (n.skill_id <> c.skill_id OR c.form = 'file')
  AND (n.is_slug = 1 OR NOT EXISTS (
    SELECT 1 FROM skill_name o
    WHERE o.name = n.name AND o.vault_id = n.vault_id AND o.skill_id <> n.skill_id));
