package dev.skillstream.terminal;

import dev.skillstream.wire.Words;
import org.jspecify.annotations.Nullable;

/** Something to tell an author: where, what, and how to mend it. */
public record Finding(
    Severity severity,
    String message,
    @Nullable String file,
    @Nullable Integer line,
    @Nullable String mention,
    @Nullable String fix) {
  /** A note never fails a command; a warning fails the strict ones. */
  public enum Severity {
    NOTE,
    WARNING,
    ERROR
  }

  public static Finding error(String message, @Nullable String file, @Nullable String fix) {
    return new Finding(Severity.ERROR, message, file, null, null, fix);
  }

  public static Finding warning(
      String message, String file, @Nullable Integer line, @Nullable String fix) {
    return new Finding(Severity.WARNING, message, file, line, null, fix);
  }

  public static Finding note(String message, String file) {
    return new Finding(Severity.NOTE, message, file, null, null, null);
  }

  public boolean fails(boolean lenient) {
    return severity == Severity.ERROR || (severity == Severity.WARNING && !lenient);
  }

  /** The same, for a skill that lies in a folder of a collection. */
  public Finding under(String folder) {
    return folder.isEmpty()
        ? this
        : new Finding(
            severity, message, file == null ? folder : folder + "/" + file, line, mention, fix);
  }

  public void print(Terminal terminal) {
    terminal.remark(
        label(),
        message
            + (file == null ? "" : "\nfile: " + place())
            + (mention == null ? "" : "\nmention: " + mention)
            + (fix == null ? "" : "\nfix: " + fix)
            + (file == null ? "" : "\n"));
  }

  public void printOnOneLine(Terminal terminal) {
    terminal.remark(
        label(),
        (file == null ? "" : place() + ": ") + message + (mention == null ? "" : ": " + mention));
  }

  private String place() {
    return file + (line == null ? "" : ":" + line);
  }

  private String label() {
    return Words.of(severity);
  }
}
