-- The part of a feed's cursor that would not fit into a header. It is not derived from the log.
-- A row holds the positions that have moved since its parent, or all of them if it has none.
CREATE TABLE feed_cursor (
  id         ${text} NOT NULL PRIMARY KEY,
  parent_id  TEXT,
  positions  TEXT NOT NULL,
  created_at ${text} NOT NULL
);
CREATE INDEX feed_cursor_by_time ON feed_cursor (created_at);
