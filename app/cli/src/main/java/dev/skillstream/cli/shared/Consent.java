package dev.skillstream.cli.shared;

import dev.skillstream.finding.Finding;
import dev.skillstream.report.Reporter;
import dev.skillstream.report.Steps;
import dev.skillstream.report.Stop;
import dev.skillstream.screening.Disclosure;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.util.List;

/**
 * Reports to a terminal, and asks the person at it before a secret or hidden text is sent. A script
 * is warned, and never asked.
 */
public record Consent(Terminal terminal, YesOption yes) implements Reporter {
  @Override
  public boolean mayBeSent(List<Finding> findings) throws IOException {
    findings.forEach(terminal::report);
    return findings.isEmpty()
        || !asks()
        || terminal.agrees(
            "What is sent stays in the store's log, even from a dry run. Send it anyway?");
  }

  public boolean asks() {
    return terminal.interactive() && !yes.given;
  }

  /** Stops the command unless they may be sent. */
  public void require(List<Finding> findings) throws IOException {
    if (!mayBeSent(findings)) {
      throw Stop.unsent();
    }
  }

  public static List<Finding> warnings(List<Disclosure> found) {
    return found.stream()
        .map(
            one ->
                new Finding(
                    Finding.Severity.WARNING,
                    one.sighting().code(),
                    one.message(),
                    one.file(),
                    one.line(),
                    null,
                    one.sighting().fix()))
        .toList();
  }

  @Override
  public void note(String line) {
    terminal.note(line);
  }

  @Override
  public void remark(String label, String text) {
    terminal.remark(label, text);
  }

  @Override
  public Steps progress(String label, long total) {
    return terminal.progress(label, total);
  }
}
