package dev.skillstream.link;

import dev.skillstream.message.Failure;
import dev.skillstream.tables.Database;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a feed's event ids short enough for a proxy's header. A cursor over a few vaults is written
 * out whole. One over very many is saved in a table, and its id names that row and the vaults that
 * have moved since. One object serves one reader.
 */
public final class SavedCursors {
  /** How long a saved cursor can be resumed from, at least. */
  public static final Duration LIFE = Duration.ofDays(90);

  /** With a token and the usual headers, this fits into the 8 KB that proxies commonly allow. */
  static final int LONGEST = 6_000;

  /** A row is deleted by its own age, so it builds only on rows that are nearly as new. */
  private static final Duration CHAIN_LIFE = Duration.ofDays(1);

  private static final Pattern SAVED = Pattern.compile("([0-9a-f-]{36}):saved(?:,(.+))?");

  private final Database database;
  private @Nullable String rowId;
  private FeedCursor saved = new FeedCursor();
  private Instant chainBegun = Instant.EPOCH;
  private long chainSize;

  private record Row(@Nullable String parentId, String positions) {}

  SavedCursors(Database database) {
    this.database = database;
  }

  public static void deleteExpired(Database database) {
    database.write(
        sql ->
            sql.update(
                "DELETE FROM feed_cursor WHERE created_at < ?",
                Instant.now().minus(LIFE).minus(CHAIN_LIFE)));
  }

  /** The event id that stands for a cursor. */
  String write(FeedCursor cursor) {
    // Reading a chain costs no more than reading two whole cursors.
    boolean continues =
        rowId != null
            && chainSize < cursor.vaultIds().size()
            && chainBegun.plus(CHAIN_LIFE).isAfter(Instant.now())
            && cursor.vaultIds().containsAll(saved.vaultIds());
    FeedCursor moved = continues ? cursor.movedSince(saved) : cursor;
    String text = moved.toString();
    if (text.length() <= LONGEST) {
      return continues ? rowId + ":saved" + (text.isEmpty() ? "" : "," + text) : text;
    }
    String id = UUID.randomUUID().toString();
    String parentId = continues ? rowId : null;
    database.write(
        sql ->
            sql.update(
                "INSERT INTO feed_cursor (id, parent_id, positions, created_at) VALUES (?, ?, ?,"
                    + " ?)",
                id,
                parentId,
                text,
                Instant.now()));
    rowId = id;
    saved = cursor.movedSince(new FeedCursor());
    chainBegun = continues ? chainBegun : Instant.now();
    chainSize = continues ? chainSize + moved.vaultIds().size() : 0;
    return id + ":saved";
  }

  /** The cursor that an event id stands for. */
  FeedCursor read(String eventId) {
    Matcher parts = SAVED.matcher(eventId);
    if (!parts.matches()) {
      return FeedCursor.parse(eventId);
    }
    FeedCursor cursor =
        parts.group(2) == null ? new FeedCursor() : FeedCursor.parse(parts.group(2));
    for (String id = parts.group(1); id != null; ) {
      Row row = row(id);
      cursor.addMissing(FeedCursor.parse(row.positions));
      id = row.parentId;
    }
    return cursor;
  }

  private Row row(String id) {
    Row row =
        database.<@Nullable Row>read(
            sql ->
                sql.first(
                    Row.class, "SELECT parent_id, positions FROM feed_cursor WHERE id = ?", id));
    if (row == null) {
      throw Failure.invalid(
          "Last-Event-ID",
          "This Last-Event-ID is over "
              + LIFE.toDays()
              + " days old, or the tables have been made anew since; start again without it, from a"
              + " time or a snapshot");
    }
    return row;
  }
}
