package dev.skillstream.transfer;

import dev.skillstream.message.Failure;
import dev.skillstream.terminal.Finding;

/** Words a store's refusal for a terminal. */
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
