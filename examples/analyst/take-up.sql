-- How fast each skill's latest change is taken up: for each day since, the share of its uses that
-- were of that version or a later one.
WITH latest AS (
  SELECT skill_id, MAX(version) AS version FROM skill_change GROUP BY skill_id HAVING MAX(version) > 1
)
SELECT s.slug, l.version, substr(c.time, 1, 10) AS changed_on, u.day, SUM(u.uses) AS uses,
       round(100.0 * SUM(CASE WHEN u.version >= l.version THEN u.uses ELSE 0 END) / SUM(u.uses)) AS percent_current
FROM latest l
JOIN skill s ON s.id = l.skill_id
JOIN skill_change c ON c.skill_id = l.skill_id AND c.version = l.version
JOIN skill_usage u ON u.skill_id = l.skill_id AND u.day >= substr(c.time, 1, 10)
WHERE u.uses > 0 AND u.version > 0
GROUP BY s.id, s.slug, l.version, c.time, u.day
ORDER BY s.slug, u.day;
