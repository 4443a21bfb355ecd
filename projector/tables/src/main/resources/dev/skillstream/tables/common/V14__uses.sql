-- Each time that a vault used another. The order of use is that of sequence.
CREATE TABLE use_period (
  vault_id       ${text} NOT NULL,
  sequence       BIGINT NOT NULL,
  used_vault_id  ${text} NOT NULL,
  used_slug      ${text} NOT NULL,
  began_at       ${text} NOT NULL,
  ended_sequence BIGINT,
  ended_at       ${text},
  -- 'ended', or 'lapsed' if none of the vault's managers could read the other any more.
  ending         TEXT,
  PRIMARY KEY (vault_id, sequence)
) ${clustered};
CREATE INDEX use_period_by_used ON use_period (used_vault_id, vault_id);

CREATE VIEW vault_use AS
SELECT vault_id, sequence, used_vault_id, used_slug, began_at FROM use_period WHERE ended_at IS NULL;

-- In the next three views, the slug of a used vault is a known prefix, as a plugin's name is.
${drop_view} counted_name;
${create_view} counted_name AS
SELECT c.skill_id, c.ordinal, c.vault_id, c.source_id, c.source_path, c.line, c.name, c.form, c.required, c.target_path,
       c.plugin, c.prefix
FROM name_candidate c
WHERE (c.neighbour IS NULL OR EXISTS (SELECT 1 FROM skill_name b WHERE b.name = c.neighbour AND b.vault_id = c.vault_id)
    OR (c.neighbour = c.prefix || ':' AND (
      EXISTS (SELECT 1 FROM skill_name b WHERE b.vault_id = c.vault_id AND b.plugin = c.prefix AND b.plugin <> '')
      OR EXISTS (SELECT 1 FROM vault_use u WHERE u.vault_id = c.vault_id AND u.used_slug = c.prefix))))
  AND (c.other_neighbour IS NULL OR EXISTS (SELECT 1 FROM skill_name b WHERE b.name = c.other_neighbour AND b.vault_id = c.vault_id));

-- The rule of Scopes.resolve. Within a plugin, a slug wins over other names.
${drop_view} named_reference;
${create_view} named_reference AS
SELECT s.vault_id, s.id AS source_skill_id, c.ordinal, c.source_id, s.slug AS source_slug,
       c.source_path, c.line, c.name, c.form, c.required,
       n.skill_id AS target_skill_id, t.slug AS target_slug, c.target_path
FROM counted_name c
JOIN skill_name n ON n.name = c.name AND n.vault_id = c.vault_id
JOIN skill s ON s.id = c.skill_id
JOIN skill t ON t.id = n.skill_id
WHERE (n.skill_id <> c.skill_id OR c.form = 'file')
  AND (n.is_slug = 1 OR NOT EXISTS (
    SELECT 1 FROM skill_name o
    WHERE o.name = n.name AND o.vault_id = n.vault_id AND o.plugin = n.plugin AND o.skill_id <> n.skill_id))
  AND (n.plugin = COALESCE(c.prefix, c.plugin)
    OR (c.prefix IS NULL AND NOT EXISTS (
      SELECT 1 FROM skill_name o WHERE o.name = n.name AND o.vault_id = n.vault_id AND o.plugin <> n.plugin))
    OR (c.plugin = '' AND n.plugin = ''
      AND NOT EXISTS (SELECT 1 FROM skill_name o WHERE o.vault_id = n.vault_id AND o.plugin = c.prefix AND o.plugin <> '')
      AND NOT EXISTS (SELECT 1 FROM vault_use u WHERE u.vault_id = c.vault_id AND u.used_slug = c.prefix)));

-- A place that plainly names a skill, or a file of its own skill, that its own vault does not have.
-- A used vault may have it. A name with any other prefix is someone else's.
${drop_view} dangling_name;
${create_view} dangling_name AS
SELECT s.vault_id, s.id AS source_skill_id, c.ordinal, s.slug AS source_slug, c.source_path, c.line,
       COALESCE(c.prefix || ':', '') || c.name AS name
FROM skill s JOIN name_candidate c ON c.skill_id = s.id
WHERE ((c.is_plain = 1 AND (c.prefix IS NULL OR EXISTS (
      SELECT 1 FROM skill_name o WHERE o.vault_id = c.vault_id AND o.plugin = c.prefix AND o.plugin <> '')))
    OR EXISTS (SELECT 1 FROM vault_use u WHERE u.vault_id = c.vault_id AND u.used_slug = c.prefix))
  AND NOT EXISTS (
    SELECT 1 FROM skill_name n
    WHERE n.name = c.name AND n.vault_id = c.vault_id AND n.plugin = COALESCE(c.prefix, n.plugin));

-- A dangling name, or a path, with the slug of a skill in a used vault: in the one that its prefix
-- names, or without a prefix in the first that has it.
CREATE VIEW cross_vault_reference AS
SELECT u.vault_id, c.skill_id AS source_skill_id, c.ordinal, c.source_id, s.slug AS source_slug,
       c.source_path, c.line, c.name, c.form, c.required,
       t.id AS target_skill_id, t.slug AS target_slug, c.target_path, t.vault_id AS target_vault_id
FROM vault_use u
JOIN skill t ON t.vault_id = u.used_vault_id
JOIN name_candidate c ON c.name = t.slug AND c.vault_id = u.vault_id
JOIN skill s ON s.id = c.skill_id
WHERE (c.prefix = u.used_slug OR (c.prefix IS NULL AND (c.is_plain = 1 OR c.form = 'path')))
  AND NOT EXISTS (
    SELECT 1 FROM skill_name n
    WHERE n.name = c.name AND n.vault_id = c.vault_id AND n.plugin = COALESCE(c.prefix, n.plugin))
  AND NOT EXISTS (
    SELECT 1 FROM vault_use e CROSS JOIN skill o
    WHERE e.vault_id = u.vault_id AND e.sequence < u.sequence AND e.used_slug = COALESCE(c.prefix, e.used_slug)
      AND o.slug = c.name AND o.vault_id = e.used_vault_id);

-- Every reference that leads somewhere, one row for each place. The tables do not know the lines
-- of mentions. ordinal is that of a name in name_candidate.
CREATE VIEW skill_reference AS
SELECT l.vault_id, l.source_skill_id, s.slug AS source_slug, l.source_id,
       COALESCE(f.path, CASE WHEN l.origin <> 'manual' THEN 'SKILL.md' END) AS source_path,
       CAST(NULL AS INTEGER) AS line, CAST(NULL AS INTEGER) AS ordinal,
       CASE WHEN l.origin = 'manual' THEN 'manual' ELSE 'mention' END AS basis, l.kind,
       CASE WHEN l.origin <> 'manual' OR l.kind = 'depends_on' THEN 1 ELSE 0 END AS required,
       l.id AS link_id, l.target_vault_id, l.target_skill_id, l.target_id, t.slug AS target_slug, g.path AS target_path
FROM skill_link l
JOIN skill s ON s.id = l.source_skill_id
JOIN skill t ON t.id = l.target_skill_id
LEFT JOIN skill_resource f ON f.id = l.source_id
LEFT JOIN skill_resource g ON g.id = l.target_id
UNION ALL
SELECT vault_id, source_skill_id, source_slug, source_id, source_path, line, ordinal, 'named', form, required,
       NULL, vault_id, target_skill_id, target_skill_id, target_slug, target_path
FROM named_reference
UNION ALL
SELECT vault_id, source_skill_id, source_slug, source_id, source_path, line, ordinal, 'named', form, required,
       NULL, target_vault_id, target_skill_id, target_skill_id, target_slug, target_path
FROM cross_vault_reference;

-- The present graph from skill to skill, where a file counts as its skill. weight is the sum of
-- the three counts before it.
${drop_view} skill_graph;
${create_view} skill_graph AS
SELECT s.vault_id, e.source_skill_id, s.slug AS source_slug, e.target_skill_id, t.slug AS target_slug,
       SUM(e.mentions) AS mentions, SUM(e.manual) AS manual, SUM(e.named) AS named, COUNT(*) AS weight
FROM (
  SELECT source_skill_id, target_skill_id, CASE WHEN origin = 'manual' THEN 0 ELSE 1 END AS mentions,
         CASE WHEN origin = 'manual' THEN 1 ELSE 0 END AS manual, 0 AS named
  FROM skill_link
  UNION ALL
  SELECT source_skill_id, target_skill_id, 0, 0, 1 FROM named_reference
  UNION ALL
  SELECT source_skill_id, target_skill_id, 0, 0, 1 FROM cross_vault_reference
) e
JOIN skill s ON s.id = e.source_skill_id
JOIN skill t ON t.id = e.target_skill_id
WHERE e.source_skill_id <> e.target_skill_id
GROUP BY s.vault_id, e.source_skill_id, s.slug, e.target_skill_id, t.slug;
