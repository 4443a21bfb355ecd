package dev.skillstream.decider;

import dev.skillstream.streams.Entries;
import dev.skillstream.wire.Limits;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Counts what a decision reads. Unlike a clock, the count gives every process the same verdict. */
final class MeteredEntries implements Entries {
  private final Entries entries;
  private long reads;
  private long bytes;

  /** Leaves the rules at once, however deep in them the limit is reached. */
  static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exhausted(long figure, long limit, String unit) {
      super(
          Limits.exceeded("the command", figure, limit, unit)
              + "; make its changes in several steps",
          null,
          false,
          false);
    }
  }

  MeteredEntries(Entries entries) {
    this.entries = entries;
  }

  @Override
  public byte @Nullable [] get(String key) {
    byte[] value = entries.get(key);
    count(value == null ? 0 : value.length);
    return value;
  }

  @Override
  public void put(String key, byte @Nullable [] value) {
    throw new UnsupportedOperationException("Deciding changes nothing");
  }

  @Override
  public void scan(String prefix, BiPredicate<String, byte[]> visitor) {
    count(0);
    entries.scan(
        prefix,
        (key, value) -> {
          count(value.length);
          return visitor.test(key, value);
        });
  }

  private void count(int size) {
    bytes += size;
    if (++reads > Limits.COMMAND_READS) {
      throw new Exhausted(
          reads, Limits.COMMAND_READS, "or more skills, files and links to look up");
    }
    if (bytes > Limits.COMMAND_READ_SIZE) {
      throw new Exhausted(
          bytes, Limits.COMMAND_READ_SIZE, "or more bytes of stored fields to read");
    }
  }
}
