-- The ten most used skills of the last 30 days among those that nobody has changed for 180 (SQLite).
SELECT o.slug, o.vault, SUM(u.uses) AS uses, o.changed_at, o.main_author
FROM skill_overview o JOIN skill_usage u ON u.skill_id = o.skill_id
WHERE u.uses > 0 AND u.day >= date('now', '-30 days') AND o.changed_at < date('now', '-180 days')
GROUP BY o.skill_id, o.slug, o.vault, o.changed_at, o.main_author
ORDER BY 3 DESC, 1
LIMIT 10;
