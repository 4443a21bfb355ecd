-- Skills that have not been used for 90 days, and that no used skill needs, directly or through
-- others (SQLite). Until there are 90 days of figures, read it as "not used yet".
WITH RECURSIVE edge AS MATERIALIZED (SELECT source_skill_id, target_skill_id FROM skill_graph),
needed (skill_id) AS (
  SELECT skill_id FROM skill_usage WHERE uses > 0 AND day >= date('now', '-90 days')
  UNION
  SELECT e.target_skill_id FROM needed n JOIN edge e ON e.source_skill_id = n.skill_id
)
SELECT slug, vault, last_used, installs, changed_at, main_author
FROM skill_overview
WHERE skill_id NOT IN (SELECT skill_id FROM needed)
ORDER BY vault, slug;
