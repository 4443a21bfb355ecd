-- A share link serves only the skills that have a row here with no left_at. Each row follows from
-- the facts of the skill's own vault, which need not be the link's.
CREATE TABLE share_skill (
  share_id  ${text} NOT NULL,
  skill_id  ${text} NOT NULL,
  vault_id  ${text} NOT NULL,
  maker_id  ${text} NOT NULL,
  joined_at ${text} NOT NULL,
  left_at   ${text},
  -- Why it left: deleted, withdrawn, purged, or demoted if the maker lost the right to share it.
  reason    TEXT,
  PRIMARY KEY (share_id, skill_id)
) ${clustered};
CREATE INDEX share_skill_by_vault ON share_skill (vault_id, skill_id);
CREATE INDEX share_skill_purged ON share_skill (share_id) WHERE reason = 'purged';

-- Null until the link's first skills have been recorded in share_skill.
ALTER TABLE share ADD COLUMN filled_at ${text};

-- The token that approved a login. The login gives nothing if that token has ended meanwhile.
ALTER TABLE device_login ADD COLUMN token_hash TEXT;
