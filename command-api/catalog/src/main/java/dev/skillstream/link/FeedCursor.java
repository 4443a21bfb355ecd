package dev.skillstream.link;

import dev.skillstream.message.Failure;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.wire.Times;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A reader's place in a feed: for each vault, the last event that it has had. */
final class FeedCursor {
  private static final Pattern PART =
      Pattern.compile("([0-9a-f-]{36}):(\\d{1,18})(?:\\.(\\d{1,9}))?");

  private final Map<String, Position> places = new TreeMap<>();

  /** After one event of a command; {@link #WHOLE} for after all of them. */
  record Position(long sequence, int event) {
    static final int WHOLE = Integer.MAX_VALUE;
  }

  /** The place of a reader who starts at a moment, or with null at the present. */
  static FeedCursor at(HistoryQueries history, Set<String> vaultIds, @Nullable Instant from) {
    FeedCursor cursor = new FeedCursor();
    for (String id : vaultIds) {
      long sequence =
          from == null ? history.sequenceOf(id) : history.sequenceBefore(id, Times.text(from));
      cursor.move(id, new Position(sequence, Position.WHOLE));
    }
    return cursor;
  }

  static FeedCursor parse(String text) {
    FeedCursor cursor = new FeedCursor();
    for (String part : text.split(",", -1)) {
      Matcher match = PART.matcher(part);
      if (!match.matches()) {
        throw Failure.invalid(
            "Last-Event-ID", "Last-Event-ID must be the id of an event of this feed");
      }
      cursor.move(
          match.group(1),
          new Position(
              Long.parseLong(match.group(2)),
              match.group(3) == null ? Position.WHOLE : Integer.parseInt(match.group(3))));
    }
    return cursor;
  }

  /** A vault that the reader has joined since starts at its beginning. */
  Position in(String vaultId) {
    return places.getOrDefault(vaultId, new Position(0, Position.WHOLE));
  }

  Set<String> vaultIds() {
    return places.keySet();
  }

  void move(String vaultId, Position place) {
    places.put(vaultId, place);
  }

  /** A new cursor over the vaults in which this one differs from an earlier one. */
  FeedCursor movedSince(FeedCursor earlier) {
    FeedCursor moved = new FeedCursor();
    places.forEach(
        (vaultId, place) -> {
          if (!place.equals(earlier.places.get(vaultId))) {
            moved.move(vaultId, place);
          }
        });
    return moved;
  }

  /** Takes the positions of the vaults that it has none for. */
  void addMissing(FeedCursor earlier) {
    earlier.places.forEach(places::putIfAbsent);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(",");
    places.forEach(
        (vaultId, place) ->
            text.add(
                vaultId
                    + ":"
                    + place.sequence
                    + (place.event == Position.WHOLE ? "" : "." + place.event)));
    return text.toString();
  }
}
