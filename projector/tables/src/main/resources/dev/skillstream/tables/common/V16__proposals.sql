-- Changes that were stored and not applied. closed_sequence is that of the command which applied
-- or closed it. The draft is the row of content with the vault's id as its skill_id.
CREATE TABLE proposal (
  id              ${text} NOT NULL PRIMARY KEY,
  vault_id        ${text} NOT NULL,
  author_id       ${text} NOT NULL,
  title           TEXT NOT NULL,
  -- open, approved, rejected, withdrawn, or purged if a purge closed it.
  status          ${text} NOT NULL,
  note            TEXT,
  opened_sequence BIGINT NOT NULL,
  opened_at       ${text} NOT NULL,
  closed_sequence BIGINT,
  closed_at       ${text},
  closed_by       TEXT,
  draft_hash      ${text} NOT NULL,
  has_draft       INTEGER NOT NULL
);
CREATE INDEX proposal_by_vault ON proposal (vault_id, opened_sequence);
CREATE INDEX proposal_by_closing ON proposal (vault_id, closed_sequence);
CREATE INDEX proposal_with_draft ON proposal (closed_at) WHERE has_draft = 1;

-- vault_ids is a list with commas, and null for all vaults.
CREATE TABLE token_scope (
  token_id     ${text} NOT NULL PRIMARY KEY,
  propose_only INTEGER NOT NULL,
  vault_ids    TEXT
);
