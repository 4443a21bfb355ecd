-- The ten skills with the most versions, and how many other skills each change could affect.
SELECT slug, version AS versions, dependents, changed_at, main_author
FROM skill_overview
ORDER BY versions DESC, dependents DESC, slug
LIMIT 10;
