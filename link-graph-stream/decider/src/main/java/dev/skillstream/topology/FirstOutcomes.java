package dev.skillstream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.command.Command;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.outcome.OutcomeWarning;
import dev.skillstream.state.StateCodec;
import dev.skillstream.streams.StoreEntries;
import dev.skillstream.wire.OutcomeHeader;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.streams.KeyValue;
import org.jspecify.annotations.Nullable;

/**
 * Remembers each command's outcome, so that a repeat gets the same answer and changes nothing. An
 * index by time would double the entries, so old ones are found by a sweep that keeps pace with new
 * ones, and gets round in about a day.
 */
final class FirstOutcomes {
  // A day longer than the commands topic keeps a record.
  private static final Duration MEMORY = Duration.ofDays(8);
  private static final int SWEPT_AT_ONCE = 2_000;
  private static final long SWEEP_AFTER = SWEPT_AT_ONCE / MEMORY.toDays();
  private static final String OUTCOME = "outcome/";
  private static final String FOLLOW_UP = "follow-up/";
  private static final String SWEPT_TO = "swept-to";
  private static final String FORMAT_1_INDEX = "by-time/";

  private final StoreEntries entries;
  private final StateCodec codec;
  private final StoredOutcome stored;
  private final ReadMark mark;
  private long sinceSweep;

  FirstOutcomes(StoreEntries entries, StateCodec codec, ReadMark mark) {
    this.entries = entries;
    this.codec = codec;
    this.mark = mark;
    stored = new StoredOutcome(codec);
  }

  void remember(
      Outcome outcome,
      OutcomeDetails details,
      String fingerprint,
      @Nullable Command followUp,
      Instant now) {
    String id = outcome.getVaultId() + "/" + outcome.getCommandId();
    String requestHash = outcome.getRequestHash();
    outcome.setRequestHash(fingerprint);
    entries.put(OUTCOME + id, stored.encode(outcome, details));
    outcome.setRequestHash(requestHash);
    if (followUp != null) {
      entries.put(FOLLOW_UP + id, codec.encode(followUp));
    }
    if (++sinceSweep >= SWEEP_AFTER) {
      sweep(now);
    }
  }

  /**
   * Answers a command that was decided before, if its actor passes the test; else false.
   *
   * @param fingerprint that of the command which came again; null if its outcome was only asked for
   */
  boolean repeat(
      String vaultId,
      String commandId,
      @Nullable String fingerprint,
      Predicate<String> byActor,
      Output output) {
    String id = vaultId + "/" + commandId;
    byte[] value = entries.get(OUTCOME + id);
    Outcome outcome = value == null ? null : stored.decode(vaultId, commandId, value);
    if (outcome == null || !byActor.test(outcome.getActor())) {
      return false;
    }
    OutcomeDetails details = stored.detailsOfRepeat(requireNonNull(value));
    String first = outcome.getRequestHash();
    // An earlier version remembered no fingerprint for a command without a request hash.
    if (first != null && fingerprint != null && !first.equals(fingerprint)) {
      details
          .getWarnings()
          .add(
              new OutcomeWarning(
                  OutcomeHeader.ID_REUSED,
                  "this command id was first used for other content, so this command was not"
                      + " applied; send it under a new id",
                  null));
    }
    outcome.setRequestHash(Fingerprints.requestHashIn(first));
    output.outcome(outcome, details);
    byte[] followUp = entries.get(FOLLOW_UP + id);
    if (followUp != null) {
      // The other vault repeats its outcome too, for a sender who waits on both.
      Command next = codec.decode(followUp, Command.class);
      output.forward(next.getVaultId(), next);
    }
    return true;
  }

  /** Looks at the next few outcomes, and forgets the old ones. */
  void sweep(Instant now) {
    sinceSweep = 0;
    mark.save();
    byte[] before = entries.get(SWEPT_TO);
    List<KeyValue<String, byte[]>> next =
        entries.page(OUTCOME, before == null ? OUTCOME : new String(before, UTF_8), SWEPT_AT_ONCE);
    Instant cutOff = now.minus(MEMORY);
    for (KeyValue<String, byte[]> entry : next) {
      if (stored.timeOf(entry.value).isBefore(cutOff)) {
        entries.put(entry.key, null);
        if (stored.decode("", "", entry.value).getFollowUp() != null) {
          entries.put(FOLLOW_UP + entry.key.substring(OUTCOME.length()), null);
        }
      }
    }
    boolean more = next.size() == SWEPT_AT_ONCE;
    if (more || before != null) {
      entries.put(SWEPT_TO, more ? next.get(next.size() - 1).key.getBytes(UTF_8) : null);
    }
    entries
        .page(FORMAT_1_INDEX, FORMAT_1_INDEX, SWEPT_AT_ONCE)
        .forEach(entry -> entries.put(entry.key, null));
  }
}
