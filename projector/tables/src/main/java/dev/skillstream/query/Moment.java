package dev.skillstream.query;

import dev.skillstream.wire.Times;
import java.time.Instant;

/**
 * A point in history. Times can tie, so one vault may be cut at a sequence number instead.
 *
 * @param vaultId the vault that {@code sequence} counts in; empty to cut every vault by time
 */
public record Moment(String time, String vaultId, long sequence) {
  public static Moment at(Instant time) {
    return new Moment(Times.text(time), "", 0);
  }
}
