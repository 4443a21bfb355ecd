-- Skills that no other skill links to or names.
SELECT slug, vault, changed_at
FROM skill_overview
WHERE dependents = 0
ORDER BY vault, slug;
