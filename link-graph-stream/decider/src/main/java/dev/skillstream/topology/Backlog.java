package dev.skillstream.topology;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.Command;
import dev.skillstream.state.StateCodec;
import dev.skillstream.streams.Entries;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;

/**
 * Commands that came when their transaction had no time left, in order. Kafka Streams commits only
 * between batches of records, so several slow commands in one batch would outlast the transaction,
 * and be started again for ever. They wait in the store, which commits with the rest.
 */
final class Backlog {
  private static final String PREFIX = "backlog/";

  private final Entries entries;
  private final StateCodec codec;

  private final Deque<Long> offsets = new ArrayDeque<>();

  record Waiting(long offset, Command command) {}

  Backlog(Entries entries, StateCodec codec) {
    this.entries = entries;
    this.codec = codec;
    entries.scan(
        PREFIX,
        (key, value) -> offsets.add(HexFormat.fromHexDigitsToLong(key.substring(PREFIX.length()))));
  }

  boolean isEmpty() {
    return offsets.isEmpty();
  }

  void add(long offset, Command command) {
    entries.put(keyOf(offset), codec.encode(command));
    offsets.add(offset);
  }

  Waiting take() {
    long offset = offsets.remove();
    Command command = codec.decode(requireNonNull(entries.get(keyOf(offset))), Command.class);
    entries.put(keyOf(offset), null);
    return new Waiting(offset, command);
  }

  private static String keyOf(long offset) {
    return PREFIX + HexFormat.of().toHexDigits(offset);
  }
}
