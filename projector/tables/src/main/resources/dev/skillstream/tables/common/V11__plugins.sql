-- The plugin of the skill that has the name, or whose text holds it; empty if there is none.
ALTER TABLE skill_name ADD COLUMN plugin ${text} NOT NULL DEFAULT '';
ALTER TABLE name_candidate ADD COLUMN plugin ${text} NOT NULL DEFAULT '';
-- What is written before the name in plugin:skill.
ALTER TABLE name_candidate ADD COLUMN prefix ${text};
CREATE INDEX skill_name_by_plugin ON skill_name (vault_id, plugin) WHERE plugin <> '';

-- PostgreSQL replaces each view in place, so that grants and users' own views on it stay.
${drop_view} counted_name;
${create_view} counted_name AS
SELECT c.skill_id, c.ordinal, c.vault_id, c.source_id, c.source_path, c.line, c.name, c.form, c.required, c.target_path,
       c.plugin, c.prefix
FROM name_candidate c
WHERE (c.neighbour IS NULL OR EXISTS (SELECT 1 FROM skill_name b WHERE b.name = c.neighbour AND b.vault_id = c.vault_id)
    OR (c.neighbour = c.prefix || ':' AND EXISTS (
      SELECT 1 FROM skill_name b WHERE b.vault_id = c.vault_id AND b.plugin = c.prefix AND b.plugin <> '')))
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
    OR (c.plugin = '' AND n.plugin = '' AND NOT EXISTS (
      SELECT 1 FROM skill_name o WHERE o.vault_id = n.vault_id AND o.plugin = c.prefix AND o.plugin <> '')));

-- A name with the prefix of a plugin that the vault does not have is someone else's.
${drop_view} dangling_name;
${create_view} dangling_name AS
SELECT s.vault_id, s.id AS source_skill_id, c.ordinal, s.slug AS source_slug, c.source_path, c.line, c.name
FROM skill s JOIN name_candidate c ON c.skill_id = s.id
WHERE c.is_plain = 1
  AND NOT EXISTS (
    SELECT 1 FROM skill_name n
    WHERE n.name = c.name AND n.vault_id = c.vault_id AND n.plugin = COALESCE(c.prefix, n.plugin))
  AND (c.prefix IS NULL OR EXISTS (
    SELECT 1 FROM skill_name o WHERE o.vault_id = c.vault_id AND o.plugin = c.prefix AND o.plugin <> ''));

-- A place whose name could mean several skills, and so means none.
CREATE VIEW ambiguous_name AS
SELECT s.vault_id, s.id AS source_skill_id, c.ordinal, s.slug AS source_slug, c.source_path, c.line, c.name
FROM skill s JOIN counted_name c ON c.skill_id = s.id
WHERE EXISTS (
    SELECT 1 FROM skill_name n
    WHERE n.name = c.name AND n.vault_id = c.vault_id AND n.plugin = COALESCE(c.prefix, n.plugin))
  AND NOT EXISTS (SELECT 1 FROM skill_name n WHERE n.skill_id = c.skill_id AND n.name = c.name)
  AND NOT EXISTS (SELECT 1 FROM named_reference r WHERE r.source_skill_id = c.skill_id AND r.ordinal = c.ordinal);
