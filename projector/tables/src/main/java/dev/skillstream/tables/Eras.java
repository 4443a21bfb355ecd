package dev.skillstream.tables;

import java.util.List;
import java.util.stream.Collectors;

/**
 * The era of a span of time is the smallest second, ten seconds, minute, ten minutes, hour, day,
 * month or year that holds it, written as the start that its two times share. A span that holds a
 * moment is in one of that moment's nine eras, so an index finds it however many others there are.
 */
public final class Eras {
  private static final List<Integer> LENGTHS = List.of(19, 18, 16, 15, 13, 10, 7, 4);

  private Eras() {}

  /** The SQL for the era of two columns. */
  public static String of(String from, String to) {
    return LENGTHS.stream()
        .map(
            n ->
                "WHEN substr(%1$s, 1, %3$d) = substr(%2$s, 1, %3$d) THEN substr(%1$s, 1, %3$d)"
                    .formatted(from, to, n))
        .collect(Collectors.joining(" ", "CASE ", " ELSE '' END"));
  }

  /** The SQL for the list of a moment's eras. */
  public static String around(String time) {
    return LENGTHS.stream()
        .map(n -> "substr(%s, 1, %d)".formatted(time, n))
        .collect(Collectors.joining(", ", "(", ", '')"));
  }
}
