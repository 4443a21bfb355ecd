-- References added and removed in each vault, by the week's Monday (SQLite).
SELECT date(time, '-6 days', 'weekday 1') AS week, vault_id,
       COUNT(*) FILTER (WHERE action = 'added') AS added,
       COUNT(*) FILTER (WHERE action = 'removed') AS removed
FROM reference_history
GROUP BY 1, 2
ORDER BY 1, 2;
