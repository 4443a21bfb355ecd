-- A skill gets a new, higher id each time it is indexed: FTS5 writes ascending ids in one go.
CREATE TABLE search_key (
  id       INTEGER PRIMARY KEY AUTOINCREMENT,
  skill_id TEXT NOT NULL UNIQUE,
  vault_id TEXT NOT NULL,
  name     TEXT NOT NULL
);

CREATE VIRTUAL TABLE search_index USING fts5(
  terms, content = '', contentless_delete = 1, detail = none, tokenize = 'ascii'
);
INSERT INTO search_index (search_index, rank) VALUES ('automerge', 8), ('hashsize', 8388608);
