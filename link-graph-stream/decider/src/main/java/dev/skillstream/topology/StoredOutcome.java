package dev.skillstream.topology;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.decider.Outcomes;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.outcome.OutcomeWarning;
import dev.skillstream.outcome.SkillVersion;
import dev.skillstream.outcome.Status;
import dev.skillstream.state.Compact;
import dev.skillstream.state.StateCodec;
import dev.skillstream.wire.Contents;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * An outcome as it is remembered. A plain acceptance, by far the commonest, takes about 50 bytes;
 * any other is the whole Avro record, as every one is in format 1.
 */
record StoredOutcome(StateCodec codec) {
  // Avro's single-object form begins with another byte.
  private static final int PLAIN = 0;

  // The first byte of a value that holds details, and then an outcome in either form.
  private static final byte DETAILED = 2;

  byte[] encode(Outcome outcome, OutcomeDetails details) {
    return Compact.write(
        out -> {
          out.writeFixed(new byte[] {DETAILED});
          out.writeBytes(encode(outcome));
          out.writeInt(details.getVersions().size());
          for (SkillVersion version : details.getVersions()) {
            Compact.writeId(out, version.getSkillId());
            out.writeInt(version.getVersion());
          }
          if (!details.getRefusedChanges().isEmpty() || !details.getWarnings().isEmpty()) {
            out.writeInt(details.getRefusedChanges().size());
            for (int change : details.getRefusedChanges()) {
              out.writeInt(change);
            }
            for (OutcomeWarning warning : details.getWarnings()) {
              out.writeString(warning.getCode());
              out.writeString(warning.getMessage());
              Compact.writeId(out, requireNonNullElse(warning.getSkillId(), ""));
            }
          }
        });
  }

  /** An outcome that an earlier version remembered has no details but that it is a repeat. */
  OutcomeDetails detailsOfRepeat(byte[] value) {
    OutcomeDetails details =
        new OutcomeDetails(true, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    return value[0] != DETAILED
        ? details
        : Compact.read(
            value,
            in -> {
              in.skipFixed(1);
              in.skipBytes();
              for (int left = in.readInt(); left > 0; left--) {
                details.getVersions().add(new SkillVersion(Compact.readId(in), in.readInt()));
              }
              for (int left = in.isEnd() ? 0 : in.readInt(); left > 0; left--) {
                details.getRefusedChanges().add(in.readInt());
              }
              while (!in.isEnd()) {
                details
                    .getWarnings()
                    .add(
                        new OutcomeWarning(
                            in.readString(),
                            in.readString(),
                            Optional.of(Compact.readId(in))
                                .filter(id -> !id.isEmpty())
                                .orElse(null)));
              }
              return details;
            });
  }

  private static byte[] withoutDetails(byte[] value) {
    return value[0] != DETAILED
        ? value
        : Compact.read(
            value,
            in -> {
              in.skipFixed(1);
              return Contents.join(List.of(in.readBytes(null)));
            });
  }

  private byte[] encode(Outcome outcome) {
    if (outcome.getStatus() != Status.ACCEPTED
        || outcome.getFollowUp() != null
        || outcome.getBrokenCount() > 0) {
      return codec.encode(outcome);
    }
    return Compact.write(
        out -> {
          out.writeInt(PLAIN);
          out.writeLong(outcome.getTime().toEpochMilli());
          Compact.writeId(out, outcome.getActor());
          out.writeLong(outcome.getSequence());
          out.writeBoolean(outcome.getChanged());
          out.writeInt(outcome.getDeltaCount());
          out.writeBoolean(outcome.getRequestHash() != null);
          if (outcome.getRequestHash() != null) {
            out.writeString(outcome.getRequestHash());
          }
          for (String id : outcome.getIds()) {
            Compact.writeId(out, id);
          }
        });
  }

  Instant timeOf(byte[] stored) {
    byte[] value = withoutDetails(stored);
    return value[0] != PLAIN
        ? codec.decode(value, Outcome.class).getTime()
        : Compact.read(
            value,
            in -> {
              in.readInt();
              return Instant.ofEpochMilli(in.readLong());
            });
  }

  Outcome decode(String vaultId, String commandId, byte[] stored) {
    byte[] value = withoutDetails(stored);
    if (value[0] != PLAIN) {
      return codec.decode(value, Outcome.class);
    }
    return Compact.read(
        value,
        in -> {
          in.readInt();
          Instant time = Instant.ofEpochMilli(in.readLong());
          Outcome outcome =
              Outcomes.unchanged(vaultId, commandId, time, Compact.readId(in), in.readLong());
          outcome.setChanged(in.readBoolean());
          outcome.setDeltaCount(in.readInt());
          outcome.setRequestHash(in.readBoolean() ? in.readString() : null);
          while (!in.isEnd()) {
            outcome.getIds().add(Compact.readId(in));
          }
          return outcome;
        });
  }
}
