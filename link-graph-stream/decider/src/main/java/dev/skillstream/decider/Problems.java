package dev.skillstream.decider;

import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.screening.Screen;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects what is wrong with a command, keeping as much as one outcome record can carry. */
final class Problems {
  private static final int MAX_CHARACTERS = 150_000;
  private static final int MAX_QUOTED = 120;
  private static final int MAX_READ = 4_000;

  private final List<Problem> kept = new ArrayList<>();
  private final List<Integer> changes = new ArrayList<>();
  private int position = -1;
  private int count;
  private int characters;

  /** A caller's value, short enough to stand in a message. */
  static String quote(String value) {
    return "\"" + shorten(value) + "\"";
  }

  /** Outcomes are stored, so a secret is taken out, before the cut could leave half of it. */
  static String shorten(String given) {
    String value = Screen.masked(given.substring(0, Math.min(given.length(), MAX_READ)));
    String start =
        value
            .codePoints()
            .limit(MAX_QUOTED)
            .map(c -> Character.isISOControl(c) ? '?' : c)
            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            .toString();
    return start.length() < value.length() ? start + "..." : start;
  }

  /** Says which change the next problems are about; -1 for the whole command. */
  void about(int change) {
    position = change;
  }

  /** For an id that names nothing. A slug in its place is a common mistake, and is named as one. */
  void noSuch(String field, String what, String given) {
    String message = what + " not found: " + quote(given);
    add(
        Ids.isUuid(given)
            ? new Problem(ProblemCode.NOT_FOUND, message, field, null, null, null, null)
            : new Problem(
                ProblemCode.NOT_FOUND,
                message + "; " + field + " takes an id (a UUID), not a slug",
                field,
                null,
                null,
                null,
                "look the id up in the nodes of the graph topic, or with `skillstream get SLUG"
                    + " --json`"));
  }

  void invalid(String field, String message) {
    add(ProblemCode.INVALID, field, message);
  }

  void notFound(String field, String message) {
    add(ProblemCode.NOT_FOUND, field, message);
  }

  void conflict(String field, String message) {
    add(ProblemCode.CONFLICT, field, message);
  }

  void tooLarge(String field, String message) {
    add(ProblemCode.TOO_LARGE, field, message);
  }

  /** Whether a figure is within its limit. If it is not, that is a problem. */
  boolean within(String field, String what, long figure, long limit, String unit) {
    if (figure > limit) {
      tooLarge(field, Limits.exceeded(what, figure, limit, unit));
    }
    return figure <= limit;
  }

  void forbidden(String message) {
    add(ProblemCode.FORBIDDEN, null, message);
  }

  void forbidden(String message, String fix) {
    add(new Problem(ProblemCode.FORBIDDEN, message, null, null, null, null, fix));
  }

  void add(ProblemCode code, @Nullable String field, String message) {
    add(new Problem(code, message, field, null, null, null, null));
  }

  void inFile(ProblemCode code, String field, String file, String message) {
    add(
        new Problem(
            code,
            message,
            field,
            file.length() > Limits.PATH_LENGTH ? shorten(file) : Screen.masked(file),
            null,
            null,
            null));
  }

  void add(Problem problem) {
    count++;
    if (characters < MAX_CHARACTERS) {
      kept.add(problem);
      changes.add(position);
      characters +=
          Stream.of(
                  problem.getMessage(),
                  problem.getField(),
                  problem.getFile(),
                  problem.getMention(),
                  problem.getFix())
              .mapToInt(text -> text == null ? 0 : text.length())
              .sum();
    }
  }

  boolean isEmpty() {
    return count == 0;
  }

  Decision rejection() {
    return new Decision.Rejected(kept, changes, count);
  }
}
