-- One row for each link that is gone, with both its times. The links of a past moment are then
-- those of skill_link and of this table whose times enclose it, which an index alone can tell.
-- The rest of the link is in the row of link_change that removed it. The class Eras explains era.
CREATE TABLE ended_link (
  source_skill_id ${text} NOT NULL,
  era ${text} NOT NULL,
  ended_at ${text} NOT NULL,
  sequence BIGINT NOT NULL,
  event_index INTEGER NOT NULL,
  link_index INTEGER NOT NULL,
  vault_id ${text} NOT NULL,
  target_skill_id ${text} NOT NULL,
  created_at ${text} NOT NULL,
  PRIMARY KEY (source_skill_id, era, ended_at, sequence, event_index, link_index)
) ${clustered};

DROP INDEX link_change_by_source;
DROP INDEX link_change_by_target;

INSERT INTO ended_link
SELECT source_skill_id,
  CASE
    WHEN substr(time_before, 1, 19) = substr(time, 1, 19) THEN substr(time, 1, 19)
    WHEN substr(time_before, 1, 18) = substr(time, 1, 18) THEN substr(time, 1, 18)
    WHEN substr(time_before, 1, 16) = substr(time, 1, 16) THEN substr(time, 1, 16)
    WHEN substr(time_before, 1, 15) = substr(time, 1, 15) THEN substr(time, 1, 15)
    WHEN substr(time_before, 1, 13) = substr(time, 1, 13) THEN substr(time, 1, 13)
    WHEN substr(time_before, 1, 10) = substr(time, 1, 10) THEN substr(time, 1, 10)
    WHEN substr(time_before, 1, 7) = substr(time, 1, 7) THEN substr(time, 1, 7)
    WHEN substr(time_before, 1, 4) = substr(time, 1, 4) THEN substr(time, 1, 4)
    ELSE ''
  END,
  time, sequence, event_index, link_index, vault_id, target_skill_id, time_before
FROM (
  SELECT source_skill_id, time, sequence, event_index, link_index, vault_id, target_skill_id, action,
    LAG(action) OVER life AS action_before, LAG(time) OVER life AS time_before
  FROM link_change
  WINDOW life AS (PARTITION BY source_skill_id, link_id ORDER BY sequence, event_index, link_index)
) changes
WHERE action = 'removed' AND action_before = 'added';

CREATE INDEX ended_link_by_target ON ended_link (target_skill_id, era, ended_at, created_at, vault_id);
CREATE INDEX skill_version_by_time ON skill_version (skill_id, time, version);

-- For queries in which the name skill_link stands for the links of a past moment.
CREATE VIEW present_link AS SELECT * FROM skill_link;
