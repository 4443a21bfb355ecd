package dev.skillstream.state;

import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A vault's last accepted command. */
public record Head(long sequence, Instant time) {
  private static final int FORMAT_1_SIZE = 2 * Long.BYTES;

  private static final int DIGITS = 7;
  private static final int HIGH_BIT = 0x80;
  private static final byte FORMAT = 4;

  static Head decode(byte @Nullable [] value) {
    if (value == null) {
      return new Head(0, Instant.EPOCH);
    }
    if (value.length == FORMAT_1_SIZE) {
      ByteBuffer head = ByteBuffer.wrap(value);
      return new Head(head.getLong(), Instant.ofEpochMilli(head.getLong()));
    }
    if (value.length >= 2 * DIGITS && value[2 * DIGITS - 1] < 0) {
      return new Head(read(value, 0), Instant.ofEpochMilli(read(value, DIGITS)));
    }
    return Compact.read(value, in -> new Head(in.readLong(), Instant.ofEpochMilli(in.readLong())));
  }

  /**
   * Two numbers of seven 7-bit digits, each byte with its high bit set, and then the format. That
   * is too short for format 1, and no valid Avro number for format 2. Format 3 had the digits
   * alone, and takes a value with such a last byte for one of format 2. A stream of any of them
   * would misread this version's state, in which a vault may refuse secrets; on this value it fails
   * instead, before it can commit anything for the vault.
   */
  byte[] encode() {
    byte[] value = new byte[2 * DIGITS + 1];
    value[2 * DIGITS] = FORMAT;
    for (int digit = 0; digit < DIGITS; digit++) {
      value[digit] = (byte) ((sequence >> (7 * digit)) | HIGH_BIT);
      value[DIGITS + digit] = (byte) ((time.toEpochMilli() >> (7 * digit)) | HIGH_BIT);
    }
    return value;
  }

  private static long read(byte[] value, int start) {
    long number = 0;
    for (int digit = 0; digit < DIGITS; digit++) {
      number |= (value[start + digit] & 0x7FL) << (7 * digit);
    }
    return number;
  }
}
