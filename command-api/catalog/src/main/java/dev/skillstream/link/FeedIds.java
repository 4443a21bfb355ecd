package dev.skillstream.link;

import dev.skillstream.message.Failure;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.tables.Database;
import dev.skillstream.write.Commands;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The event ids of one reader of a feed. Beside its cursor, an id has the time of the latest
 * command that the reader has had. After an earlier backup is restored, later commands get the same
 * sequence numbers, and that time tells them apart.
 */
final class FeedIds {
  private static final Pattern TIMED = Pattern.compile("(.*);(\\d{1,15})");

  private final Database database;
  private final Commands commands;
  private final SavedCursors saved;
  private Instant latest = Instant.EPOCH;

  FeedIds(Database database, Commands commands) {
    this.database = database;
    this.commands = commands;
    saved = new SavedCursors(database);
  }

  /** Notes the time of a command that the cursor has moved to. */
  void reached(Instant time) {
    latest = time.isAfter(latest) ? time : latest;
  }

  /** Takes a cursor that was made from the tables. */
  FeedCursor start(FeedCursor cursor) {
    timesAt(cursor).values().forEach(this::reached);
    return cursor;
  }

  String write(FeedCursor cursor) {
    return saved.write(cursor) + ";" + latest.toEpochMilli();
  }

  /**
   * The cursor that an id stands for. Only the vaults in {@code scope} are looked at, so that the
   * answer says nothing of any other.
   *
   * @throws Failure if the log no longer has the commands that the reader has had
   */
  FeedCursor resume(String eventId, Set<String> scope) {
    Matcher timed = TIMED.matcher(eventId);
    FeedCursor cursor = saved.read(timed.matches() ? timed.group(1) : eventId);
    Set<String> unknown = unknownIn(cursor, scope);
    if (!unknown.isEmpty()) {
      // The graph's changes can be ahead of the tables.
      commands.awaitDecided(unknown);
    }
    Instant had =
        timed.matches() ? Instant.ofEpochMilli(Long.parseLong(timed.group(2))) : Instant.MAX;
    Map<String, Instant> times = timesAt(cursor);
    times.keySet().retainAll(scope);
    if ((!unknown.isEmpty() && !unknownIn(cursor, scope).isEmpty())
        || times.values().stream().anyMatch(had::isBefore)) {
      throw Failure.invalid(
          "Last-Event-ID",
          "This Last-Event-ID is past what the store has, as after an earlier backup was restored;"
              + " start again without it, from a time or a snapshot");
    }
    reached(timed.matches() ? had : Instant.EPOCH);
    times.values().forEach(this::reached);
    return cursor;
  }

  private Set<String> unknownIn(FeedCursor cursor, Set<String> scope) {
    return database.read(
        sql ->
            cursor.vaultIds().stream()
                .filter(
                    id ->
                        scope.contains(id)
                            && cursor.in(id).sequence() > new HistoryQueries(sql).sequenceOf(id))
                .collect(Collectors.toSet()));
  }

  private Map<String, Instant> timesAt(FeedCursor cursor) {
    return database.read(
        sql -> {
          Map<String, Instant> times = new HashMap<>();
          for (String id : cursor.vaultIds()) {
            HistoryQueries.Logged command =
                new HistoryQueries(sql).command(id, cursor.in(id).sequence());
            if (command != null) {
              times.put(id, Instant.parse(command.time()));
            }
          }
          return times;
        });
  }
}
