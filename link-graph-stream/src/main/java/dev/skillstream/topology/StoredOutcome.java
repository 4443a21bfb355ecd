package dev.skillstream.topology;

import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Status;
import dev.skillstream.state.Compact;
import dev.skillstream.state.StateCodec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * An outcome as it is remembered. A plain acceptance, by far the commonest, takes about 50 bytes;
 * any other is the whole Avro record, as every one is in format 1.
 */
record StoredOutcome(StateCodec codec) {
  // Avro's single-object form begins with another byte.
  private static final int PLAIN = 0;

  byte[] encode(Outcome outcome) {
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

  Instant timeOf(byte[] value) {
    return value[0] != PLAIN
        ? codec.decode(value, Outcome.class).getTime()
        : Compact.read(
            value,
            in -> {
              in.readInt();
              return Instant.ofEpochMilli(in.readLong());
            });
  }

  Outcome decode(String vaultId, String commandId, byte[] value) {
    if (value[0] != PLAIN) {
      return codec.decode(value, Outcome.class);
    }
    return Compact.read(
        value,
        in -> {
          in.readInt();
          Outcome outcome =
              new Outcome(
                  commandId,
                  vaultId,
                  "",
                  Status.ACCEPTED,
                  Instant.ofEpochMilli(in.readLong()),
                  0L,
                  false,
                  new ArrayList<>(),
                  null,
                  List.of(),
                  0,
                  List.of(),
                  0,
                  List.of(),
                  0,
                  null,
                  null);
          outcome.setActor(Compact.readId(in));
          outcome.setSequence(in.readLong());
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
