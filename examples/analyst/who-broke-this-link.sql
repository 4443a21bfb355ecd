-- Who deleted something that a skill linked to, and when.
SELECT DISTINCT h.actor_name, h.time, source.slug AS source, target.slug AS target
FROM link_history h
JOIN skill source ON source.id = h.source_skill_id
JOIN skill_history target ON target.skill_id = h.target_skill_id AND target.sequence = h.sequence
WHERE h.cause = 'target_deleted'
ORDER BY h.time DESC;
