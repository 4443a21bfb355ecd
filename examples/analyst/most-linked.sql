-- The ten skills that most other skills depend on, by link or by name.
SELECT target_slug AS slug, SUM(weight) AS links, COUNT(*) AS from_skills
FROM skill_graph
GROUP BY target_skill_id, target_slug
ORDER BY from_skills DESC, links DESC, slug
LIMIT 10;
