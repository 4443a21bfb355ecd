-- Who broke a reference by deleting or renaming its target, in which commit, and for how many days
-- (PostgreSQL). It counts as mended when its text refers to that skill or slug again. Until then
-- days is null, also if the author has since reworded the text; dangling_name has what is broken now.
WITH dated AS (
  SELECT h.*, o.commit_id, o.author, o.time AS happened
  FROM reference_history h
  JOIN command_origin o ON o.vault_id = h.vault_id AND o.sequence = h.sequence
)
SELECT b.author AS actor_name, b.happened AS time,
       b.source_slug AS source, b.target_slug AS target, b.source_path, b.cause, b.commit_id,
       round(extract(epoch FROM MIN(m.happened)::timestamp - b.happened::timestamp) / 86400, 1) AS days
FROM dated b
LEFT JOIN dated m ON m.source_id = b.source_id AND m.action = 'added' AND m.sequence > b.sequence
  AND (m.target_id = b.target_id OR (m.target_slug = b.target_slug AND m.target_path IS NULL AND b.target_path IS NULL))
WHERE b.action = 'removed' AND b.cause IN ('target_deleted', 'target_renamed')
GROUP BY 1, 2, 3, 4, 5, 6, 7, b.sequence
ORDER BY 2 DESC;
