CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA ${trigrams};

CREATE TABLE IF NOT EXISTS search_key (
  skill_id TEXT COLLATE "C" NOT NULL PRIMARY KEY,
  vault_id TEXT COLLATE "C" NOT NULL,
  name     TEXT NOT NULL,
  head     TEXT NOT NULL,
  terms    TSVECTOR NOT NULL
);
CREATE INDEX IF NOT EXISTS search_by_head ON search_key USING gin (head ${trigrams}.gin_trgm_ops);
CREATE INDEX IF NOT EXISTS search_by_terms ON search_key USING gin (terms);
