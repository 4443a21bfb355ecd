-- The git commit that a command came from. It joins command_log and skill_version on vault_id and
-- sequence. A purge of one of the command's skills sets author and subject to '(purged)'.
CREATE TABLE command_source (
  vault_id    ${text} NOT NULL,
  sequence    BIGINT NOT NULL,
  commit_id   ${text} NOT NULL,
  author      TEXT NOT NULL,
  authored_at ${text} NOT NULL,
  subject     TEXT NOT NULL,
  repository  ${text} NOT NULL,
  location    ${text} NOT NULL,
  folder      ${text} NOT NULL,
  -- 0 if the commit was too large for one command, and more of it follows.
  is_complete INTEGER NOT NULL,
  PRIMARY KEY (vault_id, sequence)
) ${clustered};

-- Every commit that an import has walked, also those that changed no skill, with the command
-- after which the vault was equal to it.
CREATE TABLE commit_state (
  vault_id  ${text} NOT NULL,
  commit_id ${text} NOT NULL,
  sequence  BIGINT NOT NULL,
  PRIMARY KEY (vault_id, commit_id, sequence)
) ${clustered};
