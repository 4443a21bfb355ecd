-- References added and removed in each vault, by the week's Monday (PostgreSQL). A command from git
-- counts in the week of its commit.
SELECT date_trunc('week', o.time::timestamp)::date AS week, h.vault_id,
       COUNT(*) FILTER (WHERE h.action = 'added') AS added,
       COUNT(*) FILTER (WHERE h.action = 'removed') AS removed
FROM reference_history h
JOIN command_origin o ON o.vault_id = h.vault_id AND o.sequence = h.sequence
GROUP BY 1, 2
ORDER BY 1, 2;
