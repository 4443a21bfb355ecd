-- The ten skills that other skills link to most.
SELECT s.slug, COUNT(*) AS links, COUNT(DISTINCT l.source_skill_id) AS from_skills
FROM skill_link l
JOIN skill s ON s.id = l.target_skill_id
WHERE l.source_skill_id <> l.target_skill_id
GROUP BY s.id, s.slug
ORDER BY links DESC
LIMIT 10;
