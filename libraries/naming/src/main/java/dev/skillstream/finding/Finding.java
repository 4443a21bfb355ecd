package dev.skillstream.finding;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.screening.Screen;
import dev.skillstream.wire.Words;
import org.jspecify.annotations.Nullable;

/**
 * Something to tell an author: where, what, and how to mend it.
 *
 * @param code the kind of finding, for scripts; unlike the message, it stays the same between
 *     releases
 */
public record Finding(
    Severity severity,
    String code,
    String message,
    @Nullable String file,
    @Nullable Integer line,
    @Nullable String mention,
    @Nullable String fix) {
  /** Findings are printed in CI's logs and comments, so none may quote a secret. */
  public Finding {
    message = Screen.masked(message);
    file = file == null ? null : Screen.masked(file);
    mention = mention == null ? null : Screen.masked(mention);
    fix = fix == null ? null : Screen.masked(fix);
  }

  /** How much it matters, the least first. */
  public enum Severity {
    /** Tells what was left out, and never fails a command. */
    SKIPPED,
    /** Fails under {@code --strict}. */
    NOTE,
    /** Fails the authoring commands, unless {@code --lenient}. */
    WARNING,
    ERROR;

    @JsonValue
    public String label() {
      return Words.of(this == SKIPPED ? NOTE : this);
    }
  }

  public static Finding error(
      String code, String message, @Nullable String file, @Nullable String fix) {
    return new Finding(Severity.ERROR, code, message, file, null, null, fix);
  }

  public static Finding warning(
      String code, String message, String file, @Nullable Integer line, @Nullable String fix) {
    return new Finding(Severity.WARNING, code, message, file, line, null, fix);
  }

  public static Finding note(
      String code, String message, String file, @Nullable Integer line, @Nullable String fix) {
    return new Finding(Severity.NOTE, code, message, file, line, null, fix);
  }

  public static Finding skipped(String reason, String file) {
    return new Finding(
        Severity.SKIPPED, "skipped", "skipped, since " + reason, file, null, null, null);
  }

  public boolean isAtLeast(Severity least) {
    return severity.compareTo(least) >= 0;
  }

  /** The same, for a skill that lies in a folder of a collection. */
  public Finding under(String folder) {
    return folder.isEmpty()
        ? this
        : new Finding(
            severity,
            code,
            message,
            file == null
                ? folder
                : file.startsWith("../")
                    ? FilePaths.normalize(folder + "/" + file)
                    : folder + "/" + file,
            line,
            mention,
            fix);
  }

  public Finding asWarning() {
    return new Finding(Severity.WARNING, code, message, file, line, mention, fix);
  }

  /** The same, in a file that is given by another path. */
  public Finding at(String path) {
    return new Finding(severity, code, message, path, line, mention, fix);
  }

  /** The message, and then the place, the mention and the fix on lines of their own. */
  public String inFull() {
    return message
        + (file == null ? "" : "\nfile: " + place())
        + (mention == null ? "" : "\nmention: " + mention)
        + (fix == null ? "" : "\nfix: " + fix)
        + (file == null ? "" : "\n");
  }

  public String onOneLine() {
    return (file == null ? "" : place() + ": ") + message + (mention == null ? "" : ": " + mention);
  }

  public String place() {
    return file + (line == null ? "" : ":" + line);
  }
}
