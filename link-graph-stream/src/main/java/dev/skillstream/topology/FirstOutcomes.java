package dev.skillstream.topology;

import dev.skillstream.command.Command;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.state.Entries;
import dev.skillstream.state.StateCodec;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Remembers each command's outcome, so that a repeat gets the same answer and changes nothing. */
record FirstOutcomes(Entries entries, StateCodec codec) {
  // A day longer than the commands topic keeps a record.
  private static final Duration MEMORY = Duration.ofDays(8);
  private static final int EXPIRED_PER_ROUND = 200_000;
  private static final String OUTCOME = "outcome/";
  private static final String FOLLOW_UP = "follow-up/";
  private static final String BY_TIME = "by-time/";

  void remember(Outcome outcome, @Nullable Command followUp) {
    String id = outcome.getVaultId() + "/" + outcome.getCommandId();
    entries.put(OUTCOME + id, codec.encode(outcome));
    entries.put(timePrefix(outcome.getTime()) + id, new byte[] {(byte) (followUp == null ? 0 : 1)});
    if (followUp != null) {
      entries.put(FOLLOW_UP + id, codec.encode(followUp));
    }
  }

  /** Answers a command that was decided before, if its actor passes the test; else false. */
  boolean repeat(String vaultId, String commandId, Predicate<String> byActor, Output output) {
    String id = vaultId + "/" + commandId;
    byte[] stored = entries.get(OUTCOME + id);
    Outcome outcome = stored == null ? null : codec.decode(stored, Outcome.class);
    if (outcome == null || !byActor.test(outcome.getActor())) {
      return false;
    }
    output.outcome(outcome);
    byte[] followUp = entries.get(FOLLOW_UP + id);
    if (followUp != null) {
      // The other vault repeats its outcome too, for a sender who waits on both.
      Command next = codec.decode(followUp, Command.class);
      output.forward(next.getVaultId(), next);
    }
    return true;
  }

  void expire(Instant now) {
    String cutOff = timePrefix(now.minus(MEMORY));
    Map<String, Boolean> expired = new LinkedHashMap<>();
    entries.scan(
        BY_TIME,
        (key, hasFollowUp) -> {
          boolean old = key.compareTo(cutOff) < 0;
          if (old) {
            expired.put(key, hasFollowUp[0] == 1);
          }
          return old && expired.size() < EXPIRED_PER_ROUND;
        });
    expired.forEach(
        (key, hasFollowUp) -> {
          String id = key.substring(cutOff.length());
          entries.put(key, null);
          entries.put(OUTCOME + id, null);
          if (hasFollowUp) {
            entries.put(FOLLOW_UP + id, null);
          }
        });
  }

  private static String timePrefix(Instant time) {
    return BY_TIME + HexFormat.of().toHexDigits(Math.max(0, time.toEpochMilli())) + "/";
  }
}
