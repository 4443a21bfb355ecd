-- References added and removed in each vault, by the week's Monday (PostgreSQL and DuckDB).
SELECT date_trunc('week', time::timestamp)::date AS week, vault_id,
       COUNT(*) FILTER (WHERE action = 'added') AS added,
       COUNT(*) FILTER (WHERE action = 'removed') AS removed
FROM reference_history
GROUP BY 1, 2
ORDER BY 1, 2;
