-- How the number of texts that refer to each skill changed, by month. A command from git counts in
-- the month of its commit.
WITH change AS (
  SELECT h.target_skill_id, substr(o.time, 1, 7) AS month,
         SUM(CASE h.action WHEN 'added' THEN 1 ELSE -1 END) AS gained
  FROM reference_history h
  JOIN command_origin o ON o.vault_id = h.vault_id AND o.sequence = h.sequence
  WHERE h.source_skill_id <> h.target_skill_id
  GROUP BY 1, 2
)
SELECT s.slug, month, gained, SUM(gained) OVER (PARTITION BY s.id ORDER BY month) AS total
FROM change JOIN skill s ON s.id = target_skill_id
ORDER BY s.slug, month;
