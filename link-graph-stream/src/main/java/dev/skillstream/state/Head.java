package dev.skillstream.state;

import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A vault's last accepted command. */
public record Head(long sequence, Instant time) {
  private static final int FORMAT_1_SIZE = 2 * Long.BYTES;

  static Head decode(byte @Nullable [] value) {
    if (value == null) {
      return new Head(0, Instant.EPOCH);
    }
    if (value.length == FORMAT_1_SIZE) {
      ByteBuffer head = ByteBuffer.wrap(value);
      return new Head(head.getLong(), Instant.ofEpochMilli(head.getLong()));
    }
    return Compact.read(value, in -> new Head(in.readLong(), Instant.ofEpochMilli(in.readLong())));
  }

  /**
   * Shorter than in format 1, on purpose. A stream of that format would not see packed links; on
   * this value it fails instead, before it can commit anything for the vault.
   */
  byte[] encode() {
    return Compact.write(
        out -> {
          out.writeLong(sequence);
          out.writeLong(time.toEpochMilli());
        });
  }
}
