package dev.skillstream.graphstream;

import dev.skillstream.derive.ContentSource;
import dev.skillstream.event.ContentErased;
import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.streams.Entries;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Wire;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Finds content in the log. The store keeps only its offsets, so it needs no second copy of every
 * text, and a purge has nothing to erase in it. Nearly all content is asked for by the command that
 * brought it, and is then still in memory.
 */
final class LoggedContent implements ContentSource {
  private static final int MAX_PIECES = Limits.MARKDOWN_SIZE / Limits.CHUNK_SIZE;

  /** Enough for a command of an import. */
  private static final int KEPT_BYTES = 8 * Limits.MIB;

  private final Entries entries;
  private final LogReader log;
  private final Wire wire;
  private final Map<Long, Event> recent = new LinkedHashMap<>();
  private int recentBytes;

  LoggedContent(Entries entries, LogReader log, Wire wire) {
    this.entries = entries;
    this.log = log;
    this.wire = wire;
  }

  void add(Event event, ContentWritten piece, long offset) {
    if (piece.getCount() <= MAX_PIECES) {
      String key = keyOf(piece.getSkillId(), piece.getHash());
      byte[] earlier = piece.getIndex() == 0 ? null : entries.get(key);
      ByteBuffer offsets =
          earlier == null
              ? ByteBuffer.allocate(piece.getCount() * Long.BYTES)
              : ByteBuffer.wrap(earlier.clone());
      entries.put(key, offsets.putLong(piece.getIndex() * Long.BYTES, offset).array());
      keep(offset, event);
    }
  }

  void erase(ContentErased erased) {
    entries.put(keyOf(erased.getSkillId(), erased.getHash()), null);
  }

  @Override
  public byte @Nullable [] read(String skillId, String hash) {
    byte[] offsets = entries.get(keyOf(skillId, hash));
    List<ByteBuffer> pieces = new ArrayList<>();
    for (int at = 0; offsets != null && at < offsets.length; at += Long.BYTES) {
      Event event = eventAt(ByteBuffer.wrap(offsets).getLong(at));
      if (event == null || !(event.getBody() instanceof ContentWritten piece)) {
        return null;
      }
      pieces.add(piece.getData());
    }
    return offsets == null ? null : Contents.join(pieces);
  }

  /** Null if compaction has removed it. */
  @Nullable Event eventAt(long offset) {
    Event found = recent.get(offset);
    if (found == null) {
      for (ConsumerRecord<String, byte[]> record : log.from(offset)) {
        Event event = wire.event(record.value());
        found = record.offset() == offset ? event : found;
        if (event != null) {
          keep(record.offset(), event);
        }
      }
    }
    return found;
  }

  /** Frees the memory. What is asked for later is read from the log. */
  void forgetRecent() {
    recent.clear();
    recentBytes = 0;
  }

  private void keep(long offset, Event event) {
    if (recent.putIfAbsent(offset, event) == null) {
      recentBytes += sizeOf(event);
    }
    for (Iterator<Event> oldest = recent.values().iterator();
        recentBytes > KEPT_BYTES;
        oldest.remove()) {
      recentBytes -= sizeOf(oldest.next());
    }
  }

  private static int sizeOf(Event event) {
    return 4 * Limits.KIB
        + (event.getBody() instanceof ContentWritten piece ? piece.getData().remaining() : 0);
  }

  private static String keyOf(String skillId, String hash) {
    return "c/" + skillId + "/" + hash;
  }
}
