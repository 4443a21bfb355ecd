-- How often each version of a skill was used on each day in UTC. It follows from the usage topic,
-- which forgets, so it cannot be rebuilt. version is 0 where a producer did not know it.
CREATE TABLE skill_usage (
  vault_id    ${text} NOT NULL,
  skill_id    ${text} NOT NULL,
  day         ${text} NOT NULL,
  version     INTEGER NOT NULL,
  -- The sum of the next two.
  uses        BIGINT NOT NULL,
  reads       BIGINT NOT NULL,
  invocations BIGINT NOT NULL,
  installs    BIGINT NOT NULL,
  downloads   BIGINT NOT NULL,
  -- How many people those uses were of, and the time of the last one.
  people      INTEGER NOT NULL,
  last_used   ${text},
  PRIMARY KEY (skill_id, day, version)
) ${clustered};
CREATE INDEX skill_usage_by_day ON skill_usage (vault_id, day, uses);

-- A hash for each use, and for each person's day with a version, so that neither counts twice.
-- A row is deleted once a use of its day is too old to be counted.
CREATE TABLE usage_mark (
  mark ${text} NOT NULL PRIMARY KEY,
  day  ${text} NOT NULL
) ${clustered};

-- The last day on which someone used a version, to count people over several days. person is a
-- hash that differs from skill to skill. A row is deleted after 90 days.
CREATE TABLE usage_person (
  skill_id ${text} NOT NULL,
  person   ${text} NOT NULL,
  version  INTEGER NOT NULL,
  day      ${text} NOT NULL,
  PRIMARY KEY (skill_id, person, version)
) ${clustered};

CREATE TABLE usage_position (
  topic_id     ${text} NOT NULL,
  partition_id INTEGER NOT NULL,
  next_offset  BIGINT NOT NULL,
  PRIMARY KEY (topic_id, partition_id)
);

ALTER TABLE skill_name ADD COLUMN is_deprecated INTEGER NOT NULL DEFAULT 0;

-- When a command's change was made, and by whom. For an import from git that is the commit's date
-- and author, and not those of the import.
CREATE VIEW command_origin AS
SELECT c.vault_id, c.sequence, COALESCE(g.authored_at, c.time) AS time,
       COALESCE(g.author, u.name, c.actor) AS author, g.commit_id
FROM command_log c
LEFT JOIN command_source g ON g.vault_id = c.vault_id AND g.sequence = c.sequence
LEFT JOIN app_user u ON u.id = c.actor;

-- The versions that are someone's work on the skill itself. Deleting and restoring it are not, nor
-- is a change to its metadata alone, nor the rewriting of its references to another skill.
CREATE VIEW skill_change AS
SELECT v.skill_id, v.version, v.vault_id, v.sequence, o.time, o.author, o.commit_id
FROM skill_version v
JOIN command_origin o ON o.vault_id = v.vault_id AND o.sequence = v.sequence
WHERE v.version = 1 OR (v.changed NOT IN ('', 'metadata') AND (v.changed LIKE '%slug%' OR NOT EXISTS (
  SELECT 1 FROM command_purpose p
  WHERE p.vault_id = v.vault_id AND p.sequence = v.sequence AND p.rewritten_references > 0)));

CREATE VIEW skill_overview AS
SELECT s.vault_id, w.slug AS vault, s.id AS skill_id, s.slug, s.version,
       f.time AS created_at, f.author AS created_by, l.time AS changed_at, l.author AS changed_by,
       (SELECT c.author FROM skill_change c WHERE c.skill_id = s.id
        GROUP BY c.author ORDER BY COUNT(*) DESC, MAX(c.version) DESC LIMIT 1) AS main_author,
       COALESCE(g.dependents, 0) AS dependents,
       COALESCE(u.uses, 0) AS uses, COALESCE(u.installs, 0) AS installs, u.last_used,
       COALESCE(b.places, 0) AS broken_references,
       COALESCE((SELECT MAX(n.is_deprecated) FROM skill_name n WHERE n.skill_id = s.id), 0) AS deprecated
FROM skill s
LEFT JOIN vault w ON w.id = s.vault_id
JOIN skill_change f ON f.skill_id = s.id AND f.version = 1
JOIN skill_change l ON l.skill_id = s.id
  AND l.version = (SELECT MAX(m.version) FROM skill_change m WHERE m.skill_id = s.id)
LEFT JOIN (SELECT target_skill_id, COUNT(*) AS dependents FROM skill_graph GROUP BY target_skill_id) g
  ON g.target_skill_id = s.id
LEFT JOIN (
  SELECT skill_id, SUM(uses) AS uses, SUM(installs) AS installs, MAX(last_used) AS last_used
  FROM skill_usage GROUP BY skill_id) u ON u.skill_id = s.id
LEFT JOIN (SELECT source_skill_id, SUM(places) AS places FROM broken_place GROUP BY source_skill_id) b
  ON b.source_skill_id = s.id;
