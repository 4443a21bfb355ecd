-- A name that a skill lost with one of its versions. Like skill_name, it follows from the other tables.
CREATE TABLE former_name (
  skill_id ${text} NOT NULL,
  version  INTEGER NOT NULL,
  name     ${text} NOT NULL,
  vault_id ${text} NOT NULL,
  is_slug  INTEGER NOT NULL,
  -- '(purged)' once a purge has erased it. Any plugin's name may then have led here.
  plugin   ${text} NOT NULL,
  sequence BIGINT NOT NULL,
  time     ${text} NOT NULL,
  -- 'deleted' or 'renamed'.
  cause    TEXT NOT NULL,
  PRIMARY KEY (skill_id, version, name)
) ${clustered};
CREATE INDEX former_name_by_name ON former_name (vault_id, name, sequence);

-- The version since which its skill has used the name. It is worked out only for a name that some
-- skill may have lost before, and is otherwise null, which stands for the row's own version.
ALTER TABLE name_candidate ADD COLUMN since INTEGER;

-- A manual link that went with its target, and that someone has given up since.
CREATE TABLE dropped_link (
  vault_id ${text} NOT NULL,
  link_id  ${text} NOT NULL,
  PRIMARY KEY (vault_id, link_id)
) ${clustered};

CREATE INDEX broken_mention_by_target ON broken_mention (target_skill_id);
CREATE INDEX manual_change_by_target ON link_change (target_skill_id, source_id) WHERE origin = 'manual';
CREATE INDEX manual_change_by_vault ON link_change (vault_id, source_id) WHERE origin = 'manual';

-- The names that lead nowhere now, with the command since which their skills have used them. A
-- neighbour that was a skill's name still counts.
CREATE VIEW stranded_name AS
SELECT c.vault_id, c.skill_id, c.ordinal, s.slug, c.source_id, c.source_path, c.line, c.name, c.prefix, c.plugin,
       c.form, c.required, c.is_plain, c.target_path, v.sequence AS since_sequence, v.time AS since_time
FROM name_candidate c
JOIN skill s ON s.id = c.skill_id
JOIN skill_version v ON v.skill_id = c.skill_id AND v.version = COALESCE(c.since, c.version)
WHERE c.form <> 'file'
  AND NOT EXISTS (
    SELECT 1 FROM skill_name n
    WHERE n.name = c.name AND n.vault_id = c.vault_id AND n.plugin = COALESCE(c.prefix, n.plugin))
  AND (c.prefix IS NULL OR NOT EXISTS (
    SELECT 1 FROM named_reference r WHERE r.source_skill_id = c.skill_id AND r.ordinal = c.ordinal))
  AND NOT EXISTS (
    SELECT 1 FROM cross_vault_reference r WHERE r.source_skill_id = c.skill_id AND r.ordinal = c.ordinal)
  AND (c.neighbour IS NULL OR c.neighbour = c.prefix || ':'
    OR EXISTS (SELECT 1 FROM skill_name b WHERE b.name = c.neighbour AND b.vault_id = c.vault_id)
    OR EXISTS (SELECT 1 FROM former_name b WHERE b.vault_id = c.vault_id AND b.name = c.neighbour))
  AND (c.other_neighbour IS NULL
    OR EXISTS (SELECT 1 FROM skill_name b WHERE b.name = c.other_neighbour AND b.vault_id = c.vault_id)
    OR EXISTS (SELECT 1 FROM former_name b WHERE b.vault_id = c.vault_id AND b.name = c.other_neighbour));

-- Every reference that once led somewhere and no longer does, with the command that is the cause.
-- CROSS JOIN has SQLite start at the few losses, and not at the many names.
CREATE VIEW broken_place AS
-- A name that a skill of its own vault lost.
SELECT f.vault_id, c.skill_id AS source_skill_id, c.slug AS source_slug, c.source_id, c.source_path, c.line, c.ordinal,
       'named' AS basis, c.form AS kind, c.required, CAST(NULL AS TEXT) AS link_id,
       f.vault_id AS target_vault_id, f.skill_id AS target_skill_id, f.skill_id AS target_id, c.name AS target_name,
       c.target_path, 1 AS places, f.cause, f.vault_id AS cause_vault_id, f.sequence AS cause_sequence
FROM former_name f CROSS JOIN stranded_name c
WHERE c.name = f.name AND c.vault_id = f.vault_id AND c.skill_id <> f.skill_id AND c.since_sequence <= f.sequence
  AND (c.prefix IS NULL OR c.prefix = f.plugin OR ((f.plugin = '(purged)' OR (c.plugin = '' AND f.plugin = ''
    AND NOT EXISTS (
      SELECT 1 FROM name_candidate q WHERE q.skill_id = c.skill_id AND q.ordinal = c.ordinal AND q.neighbour = q.prefix || ':')
    AND NOT EXISTS (SELECT 1 FROM skill_name o WHERE o.vault_id = c.vault_id AND o.plugin = c.prefix AND o.plugin <> '')))
    AND NOT EXISTS (SELECT 1 FROM use_period u WHERE u.vault_id = c.vault_id AND u.used_slug = c.prefix)))
  AND NOT EXISTS (
    SELECT 1 FROM former_name l
    WHERE l.vault_id = f.vault_id AND l.name = f.name AND (l.sequence, l.skill_id) > (f.sequence, f.skill_id)
      AND (c.prefix IS NULL OR l.plugin IN (f.plugin, c.prefix, '(purged)')))
UNION ALL
-- A slug that a skill of a used vault lost.
SELECT u.vault_id, c.skill_id, c.slug, c.source_id, c.source_path, c.line, c.ordinal, 'named', c.form, c.required, NULL,
       f.vault_id, f.skill_id, f.skill_id, c.name, c.target_path, 1, f.cause, f.vault_id, f.sequence
FROM vault_use u JOIN former_name f ON f.vault_id = u.used_vault_id CROSS JOIN stranded_name c
WHERE f.is_slug = 1 AND u.began_at <= f.time
  AND c.name = f.name AND c.vault_id = u.vault_id AND c.since_time <= f.time
  AND (c.prefix = u.used_slug OR (c.prefix IS NULL AND (c.is_plain = 1 OR c.form = 'path')))
  AND NOT EXISTS (
    SELECT 1 FROM former_name l WHERE l.vault_id = f.vault_id AND l.name = f.name AND l.sequence > f.sequence AND l.is_slug = 1)
UNION ALL
-- A name of a skill whose vault is no longer used.
SELECT u.vault_id, c.skill_id, c.slug, c.source_id, c.source_path, c.line, c.ordinal, 'named', c.form, c.required, NULL,
       t.vault_id, t.id, t.id, c.name, c.target_path, 1, 'use_' || u.ending, u.vault_id, u.ended_sequence
FROM use_period u JOIN skill t ON t.vault_id = u.used_vault_id CROSS JOIN stranded_name c
WHERE u.ended_at >= t.created_at
  AND c.name = t.slug AND c.vault_id = u.vault_id AND c.since_sequence < u.ended_sequence
  AND (c.prefix = u.used_slug OR (c.prefix IS NULL AND (c.is_plain = 1 OR c.form = 'path')))
  AND NOT EXISTS (
    SELECT 1 FROM use_period l WHERE l.vault_id = u.vault_id AND l.used_vault_id = u.used_vault_id AND l.sequence > u.sequence)
UNION ALL
-- A path to a file that another skill, of any vault, has removed or moved.
SELECT c.vault_id, c.source_skill_id, c.source_slug, c.source_id, c.source_path, c.line, c.ordinal, 'named', c.form, c.required, NULL,
       r.vault_id, c.target_skill_id, r.resource_id, c.target_slug, c.target_path, 1, 'file_gone', r.vault_id,
       (SELECT MIN(n.sequence) FROM resource_version n WHERE n.resource_id = r.resource_id AND n.sequence > r.sequence)
FROM (
  SELECT vault_id, source_skill_id, source_slug, source_id, source_path, line, ordinal, form, required, target_skill_id, target_slug, target_path
  FROM named_reference WHERE form = 'path'
  UNION ALL
  SELECT vault_id, source_skill_id, source_slug, source_id, source_path, line, ordinal, form, required, target_skill_id, target_slug, target_path
  FROM cross_vault_reference WHERE form = 'path'
  UNION ALL
  -- Or that its own skill has.
  SELECT s.vault_id, s.id, s.slug, o.source_id, o.source_path, o.line, o.ordinal, o.form, o.required, s.id, s.slug, o.target_path
  FROM skill s JOIN name_candidate o ON o.skill_id = s.id WHERE o.form = 'file' AND o.is_plain = 1
) c CROSS JOIN resource_version r
WHERE r.skill_id = c.target_skill_id AND r.path = c.target_path AND r.action <> 'removed'
  AND NOT EXISTS (SELECT 1 FROM skill_resource p WHERE p.skill_id = r.skill_id AND p.path = r.path)
  AND NOT EXISTS (
    SELECT 1 FROM resource_version l
    WHERE l.skill_id = r.skill_id AND l.sequence > r.sequence AND l.path = r.path AND l.action <> 'removed')
UNION ALL
-- A mention, or a manual link that nobody removed, whose target is gone.
SELECT b.vault_id, b.source_skill_id, s.slug, b.source_id,
       COALESCE(f.path, CASE WHEN b.basis = 'mention' THEN 'SKILL.md' END), NULL, NULL, b.basis, b.kind,
       CASE WHEN b.kind IN ('mention', 'depends_on') THEN 1 ELSE 0 END, b.link_id,
       t.vault_id, b.target_skill_id, b.target_id, t.slug,
       (SELECT r.path FROM resource_version r WHERE r.resource_id = b.target_id ORDER BY r.sequence DESC LIMIT 1),
       b.places,
       CASE WHEN t.action = 'deleted' AND t.sequence = COALESCE(
         (SELECT MAX(r.sequence) FROM resource_version r WHERE r.resource_id = b.target_id), t.sequence)
         THEN 'deleted' ELSE 'file_gone' END,
       t.vault_id,
       COALESCE((SELECT MAX(r.sequence) FROM resource_version r WHERE r.resource_id = b.target_id), t.sequence)
FROM (
  SELECT vault_id, source_skill_id, source_id, target_skill_id, target_id, 'mention' AS basis, 'mention' AS kind,
         CAST(NULL AS TEXT) AS link_id, mentions AS places
  FROM broken_mention
  UNION ALL
  SELECT l.vault_id, l.source_skill_id, l.source_id, l.target_skill_id, l.target_id, 'manual', l.kind, l.link_id, 1
  FROM link_change l
  WHERE l.origin = 'manual' AND (l.action = 'added' OR l.cause IN ('target_deleted', 'source_deleted'))
    AND NOT EXISTS (
      SELECT 1 FROM link_change n
      WHERE n.origin = 'manual' AND n.target_skill_id = l.target_skill_id AND n.source_id = l.source_id
        AND n.target_id = l.target_id AND n.kind = l.kind
        AND (n.sequence, n.event_index, n.link_index) > (l.sequence, l.event_index, l.link_index))
    AND NOT EXISTS (SELECT 1 FROM dropped_link d WHERE d.vault_id = l.vault_id AND d.link_id = l.link_id)
    AND NOT EXISTS (SELECT 1 FROM skill p WHERE p.id = l.target_id)
    AND NOT EXISTS (SELECT 1 FROM skill_resource p WHERE p.id = l.target_id)
) b
CROSS JOIN skill s
CROSS JOIN skill_version t
LEFT JOIN skill_resource f ON f.id = b.source_id
WHERE s.id = b.source_skill_id AND (b.source_id = s.id OR f.id IS NOT NULL)
  AND t.skill_id = b.target_skill_id
  AND t.version = (SELECT MAX(m.version) FROM skill_version m WHERE m.skill_id = b.target_skill_id);

CREATE VIEW broken_reference AS
SELECT b.vault_id, b.source_skill_id, b.source_slug, b.source_id, b.source_path, b.line, b.places, b.basis, b.kind,
       b.required, b.link_id, b.target_vault_id, b.target_skill_id, b.target_name, b.target_path,
       b.cause, b.cause_vault_id, b.cause_sequence, c.time, c.actor, COALESCE(u.name, c.actor) AS actor_name
FROM broken_place b
JOIN command_log c ON c.vault_id = b.cause_vault_id AND c.sequence = b.cause_sequence
LEFT JOIN app_user u ON u.id = c.actor;
