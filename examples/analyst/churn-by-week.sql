-- References added and removed in each vault, by the week's Monday (SQLite). A command from git
-- counts in the week of its commit.
SELECT date(o.time, '-6 days', 'weekday 1') AS week, h.vault_id,
       COUNT(*) FILTER (WHERE h.action = 'added') AS added,
       COUNT(*) FILTER (WHERE h.action = 'removed') AS removed
FROM reference_history h
JOIN command_origin o ON o.vault_id = h.vault_id AND o.sequence = h.sequence
GROUP BY 1, 2
ORDER BY 1, 2;
