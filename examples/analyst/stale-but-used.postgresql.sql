-- The ten most used skills of the last 30 days among those that nobody has changed for 180 (PostgreSQL).
SELECT o.slug, o.vault, SUM(u.uses) AS uses, o.changed_at, o.main_author
FROM skill_overview o JOIN skill_usage u ON u.skill_id = o.skill_id
WHERE u.uses > 0 AND u.day >= (CURRENT_DATE - 30)::text AND o.changed_at < (CURRENT_DATE - 180)::text
GROUP BY o.skill_id, o.slug, o.vault, o.changed_at, o.main_author
ORDER BY 3 DESC, 1
LIMIT 10;
