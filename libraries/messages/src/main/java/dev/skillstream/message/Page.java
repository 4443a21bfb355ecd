package dev.skillstream.message;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Part of a list. {@code nextCursor} is null on the last page. */
public record Page<T>(List<T> items, @Nullable String nextCursor) {
  /** Cuts a page from rows that were fetched with one to spare. */
  public static <T> Page<T> of(List<T> rows, int limit, Function<T, String> cursorOf) {
    return rows.size() <= limit
        ? new Page<>(rows, null)
        : new Page<>(rows.subList(0, limit), cursorOf.apply(rows.get(limit - 1)));
  }

  public <U> Page<U> map(Function<List<T>, List<U>> mapping) {
    return new Page<>(mapping.apply(items), nextCursor);
  }

  public <U> Page<U> mapEach(Function<T, U> mapping) {
    return map(all -> all.stream().map(mapping).toList());
  }

  /** The two parts of a cursor that is written {@code first_second}. */
  public static List<String> parts(@Nullable String cursor, String firstAtStart) {
    List<String> parts =
        cursor == null ? List.of(firstAtStart, "") : List.of(cursor.split("_", -1));
    if (parts.size() != 2) {
      throw invalidCursor();
    }
    return parts;
  }

  public static long number(String part) {
    try {
      return Long.parseLong(part);
    } catch (NumberFormatException e) {
      throw invalidCursor();
    }
  }

  public static Failure invalidCursor() {
    return Failure.invalid("cursor", "Invalid cursor");
  }
}
