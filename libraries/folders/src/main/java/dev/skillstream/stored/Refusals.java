package dev.skillstream.stored;

import dev.skillstream.finding.Finding;
import dev.skillstream.message.Failure;

/** Words a store's refusal as findings. */
public final class Refusals {
  private Refusals() {}

  public static Finding finding(Failure.Detail detail) {
    return new Finding(
        Finding.Severity.ERROR,
        "refused",
        detail.message(),
        detail.file(),
        detail.line(),
        detail.mention(),
        detail.fix());
  }
}
