package dev.skillstream.topology;

import dev.skillstream.streams.Entries;
import java.nio.ByteBuffer;

/**
 * How far a partition of the commands topic has been read, saved whenever outcomes are forgotten.
 * If the group's offsets expire or are reset, Kafka delivers old commands again, and those that are
 * no longer remembered would be applied a second time.
 */
final class ReadMark {
  private final Entries entries;
  private final String key;
  private long saved;
  private long reached;

  ReadMark(Entries entries, String topicId) {
    this.entries = entries;
    key = "read/" + topicId;
    byte[] value = entries.get(key);
    saved = value == null ? -1 : ByteBuffer.wrap(value).getLong();
    reached = saved;
  }

  /** False for a record that has been read before. */
  boolean advanceTo(long offset) {
    boolean unread = offset > reached;
    reached = Math.max(reached, offset);
    return unread;
  }

  void save() {
    if (reached != saved) {
      entries.put(key, ByteBuffer.allocate(8).putLong(reached).array());
      saved = reached;
    }
  }
}
