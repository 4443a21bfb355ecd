package dev.skillstream.report;

import dev.skillstream.finding.Finding;
import java.io.IOException;
import java.util.List;

/** Hears what long work has to tell the person who asked for it. */
public interface Reporter {
  void note(String line);

  /** A note that starts with a label, such as "error". */
  void remark(String label, String text);

  /** Starts a piece of work. A total of 0 means that it is not known. */
  default Steps progress(String label, long total) {
    return () -> {};
  }

  /** Tells of the secrets and the hidden text that are about to be sent, and may ask about them. */
  default boolean mayBeSent(List<Finding> findings) throws IOException {
    findings.forEach(this::report);
    return true;
  }

  /** A finding with its place, its mention and its fix, each on a line of its own. */
  default void report(Finding finding) {
    remark(finding.severity().label(), finding.inFull());
  }

  default void reportOnOneLine(Finding finding) {
    remark(finding.severity().label(), finding.onOneLine());
  }
}
