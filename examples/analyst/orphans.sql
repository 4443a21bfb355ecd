-- Skills that no other skill links to or names.
SELECT s.slug, v.slug AS vault, s.updated_at
FROM skill s JOIN vault v ON v.id = s.vault_id
WHERE s.id NOT IN (SELECT target_skill_id FROM skill_graph)
ORDER BY v.slug, s.slug;
