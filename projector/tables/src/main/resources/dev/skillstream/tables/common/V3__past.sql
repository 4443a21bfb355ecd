-- So that a question about one skill's past does not read its whole vault's.
CREATE INDEX link_change_by_source ON link_change (source_skill_id, link_id);
CREATE INDEX link_change_by_target ON link_change (target_skill_id, source_skill_id, link_id)
  WHERE action = 'added';
CREATE INDEX skill_version_by_slug ON skill_version (slug, vault_id);
