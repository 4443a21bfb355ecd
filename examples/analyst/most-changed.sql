-- The ten skills with the most versions, and how many other skills each change could affect.
SELECT s.slug, s.version AS versions, COUNT(g.source_skill_id) AS dependents, s.updated_at
FROM skill s LEFT JOIN skill_graph g ON g.target_skill_id = s.id
GROUP BY s.id, s.slug, s.version, s.updated_at
ORDER BY versions DESC, dependents DESC, s.slug
LIMIT 10;
