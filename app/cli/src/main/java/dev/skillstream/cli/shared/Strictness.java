package dev.skillstream.cli.shared;

import dev.skillstream.finding.Finding;
import dev.skillstream.report.Stop;
import java.util.List;
import picocli.CommandLine.Option;

/** Which findings fail a command. */
public final class Strictness {
  @Option(names = "--lenient", description = "Let warnings pass.")
  boolean lenient;

  @Option(names = "--strict", description = "Fail on notes too.")
  boolean strict;

  public long failing(List<Finding> findings) {
    if (lenient && strict) {
      throw Stop.usage("give --lenient or --strict, not both");
    }
    Finding.Severity least =
        lenient
            ? Finding.Severity.ERROR
            : strict ? Finding.Severity.NOTE : Finding.Severity.WARNING;
    return findings.stream().filter(finding -> finding.isAtLeast(least)).count();
  }

  public boolean failsOnNotes() {
    return strict;
  }

  public String hint(List<Finding> findings) {
    return strict
            || findings.stream().anyMatch(finding -> finding.isAtLeast(Finding.Severity.ERROR))
        ? ""
        : "; --lenient lets warnings pass";
  }
}
