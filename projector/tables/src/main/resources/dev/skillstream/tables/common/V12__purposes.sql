-- What the sender of a command said it was for. It joins command_log on vault_id and sequence.
CREATE TABLE command_purpose (
  vault_id             ${text} NOT NULL,
  sequence             BIGINT NOT NULL,
  -- The sequence of the vault's command that it took back.
  undoes               BIGINT,
  -- How many references to a renamed skill it rewrote, and in how many skills.
  rewritten_references INTEGER NOT NULL,
  rewritten_skills     INTEGER NOT NULL,
  PRIMARY KEY (vault_id, sequence)
) ${clustered};
CREATE INDEX command_purpose_by_undone ON command_purpose (vault_id, undoes);
