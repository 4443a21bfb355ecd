-- These three follow from the graph-changes topic, a step behind the other tables.
CREATE TABLE reference_position (
  partition_id INTEGER NOT NULL PRIMARY KEY,
  next_offset  BIGINT NOT NULL,
  topic_id     TEXT NOT NULL
);

-- The last command of each vault whose change is in reference_change whole.
CREATE TABLE reference_head (
  vault_id ${text} NOT NULL PRIMARY KEY,
  sequence BIGINT NOT NULL
) ${clustered};

-- An edge that was added or removed, or a named one whose places changed. lines and forms are
-- lists with commas, of the first 20 places.
CREATE TABLE reference_change (
  vault_id        ${text} NOT NULL,
  sequence        BIGINT NOT NULL,
  part            INTEGER NOT NULL,
  ordinal         INTEGER NOT NULL,
  action          TEXT NOT NULL,
  cause           TEXT NOT NULL,
  basis           TEXT NOT NULL,
  kind            TEXT NOT NULL,
  source_id       ${text} NOT NULL,
  source_skill_id ${text} NOT NULL,
  source_slug     TEXT NOT NULL,
  source_path     TEXT,
  target_id       ${text} NOT NULL,
  target_skill_id ${text} NOT NULL,
  target_slug     TEXT,
  target_path     TEXT,
  required        INTEGER NOT NULL,
  places          INTEGER NOT NULL,
  lines           TEXT NOT NULL,
  forms           TEXT NOT NULL,
  PRIMARY KEY (vault_id, sequence, part, ordinal)
) ${clustered};
CREATE INDEX named_change_by_source
  ON reference_change (vault_id, source_skill_id, source_id, target_id, sequence, part) WHERE basis = 'named';
CREATE INDEX named_change_by_target ON reference_change (target_skill_id, sequence) WHERE basis = 'named';

-- Every edge of every basis that was added or removed, with slugs and paths as they were then.
-- target_slug is null for a manual link into another vault.
CREATE VIEW reference_history AS
SELECT r.vault_id, r.sequence, r.part, r.ordinal, c.time, c.command_id,
       CASE WHEN r.cause = 'rules_changed' THEN 'system' ELSE c.actor END AS actor,
       CASE WHEN r.cause = 'rules_changed' THEN 'system' ELSE COALESCE(u.name, c.actor) END AS actor_name,
       r.action, r.cause, r.basis, r.kind, r.required, r.places,
       r.source_id, r.source_skill_id, r.source_slug, r.source_path,
       r.target_id, r.target_skill_id, r.target_slug, r.target_path
FROM reference_change r
JOIN command_log c ON c.vault_id = r.vault_id AND c.sequence = r.sequence
LEFT JOIN app_user u ON u.id = c.actor
WHERE r.action <> 'changed';

-- Some names count only if up to two names beside them are those of skills.
ALTER TABLE name_candidate ADD COLUMN neighbour ${text};
ALTER TABLE name_candidate ADD COLUMN other_neighbour ${text};

CREATE VIEW counted_name AS
SELECT c.skill_id, c.ordinal, c.vault_id, c.source_id, c.source_path, c.line, c.name, c.form, c.required, c.target_path
FROM name_candidate c
WHERE (c.neighbour IS NULL OR EXISTS (SELECT 1 FROM skill_name b WHERE b.name = c.neighbour AND b.vault_id = c.vault_id))
  AND (c.other_neighbour IS NULL OR EXISTS (SELECT 1 FROM skill_name b WHERE b.name = c.other_neighbour AND b.vault_id = c.vault_id));

-- PostgreSQL replaces the view in place, so that grants and users' own views on it stay.
${replace_named_reference} AS
SELECT s.vault_id, s.id AS source_skill_id, c.ordinal, c.source_id, s.slug AS source_slug,
       c.source_path, c.line, c.name, c.form, c.required,
       n.skill_id AS target_skill_id, t.slug AS target_slug, c.target_path
FROM counted_name c
JOIN skill_name n ON n.name = c.name AND n.vault_id = c.vault_id
JOIN skill s ON s.id = c.skill_id
JOIN skill t ON t.id = n.skill_id
WHERE (n.skill_id <> c.skill_id OR c.form = 'file')
  AND (n.is_slug = 1 OR NOT EXISTS (
    SELECT 1 FROM skill_name o WHERE o.name = n.name AND o.vault_id = n.vault_id AND o.skill_id <> n.skill_id));

-- A place that plainly names a skill, or a file of its own skill, that the vault does not have.
CREATE VIEW dangling_name AS
SELECT s.vault_id, s.id AS source_skill_id, c.ordinal, s.slug AS source_slug, c.source_path, c.line, c.name
FROM skill s JOIN name_candidate c ON c.skill_id = s.id
WHERE c.is_plain = 1
  AND NOT EXISTS (SELECT 1 FROM skill_name n WHERE n.name = c.name AND n.vault_id = c.vault_id);

-- The present graph from skill to skill, where a file counts as its skill. weight is the sum of
-- the three counts before it.
CREATE VIEW skill_graph AS
SELECT s.vault_id, e.source_skill_id, s.slug AS source_slug, e.target_skill_id, t.slug AS target_slug,
       SUM(e.mentions) AS mentions, SUM(e.manual) AS manual, SUM(e.named) AS named, COUNT(*) AS weight
FROM (
  SELECT source_skill_id, target_skill_id, CASE WHEN origin = 'manual' THEN 0 ELSE 1 END AS mentions,
         CASE WHEN origin = 'manual' THEN 1 ELSE 0 END AS manual, 0 AS named
  FROM skill_link
  UNION ALL
  SELECT source_skill_id, target_skill_id, 0, 0, 1 FROM named_reference
) e
JOIN skill s ON s.id = e.source_skill_id
JOIN skill t ON t.id = e.target_skill_id
WHERE e.source_skill_id <> e.target_skill_id
GROUP BY s.vault_id, e.source_skill_id, s.slug, e.target_skill_id, t.slug;
