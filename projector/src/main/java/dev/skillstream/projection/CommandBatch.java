package dev.skillstream.projection;

import dev.skillstream.event.Event;
import dev.skillstream.wire.Wire;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Gathers records of the events topic into whole commands. */
final class CommandBatch {
  private final Wire wire;
  private final Map<Integer, List<Event>> unfinished = new HashMap<>();
  private final List<List<Event>> whole = new ArrayList<>();
  private final NavigableMap<Integer, Long> nextOffsets = new TreeMap<>();

  CommandBatch(Wire wire) {
    this.wire = wire;
  }

  void add(ConsumerRecord<String, byte[]> record) {
    // A tombstone only tells compaction what the ContentErased after it tells us.
    if (record.value() == null) {
      return;
    }
    Event event = wire.decode(record.value(), Event.class);
    unfinished.computeIfAbsent(record.partition(), partition -> new ArrayList<>()).add(event);
    if (event.getLast()) {
      whole.add(unfinished.remove(record.partition()));
      nextOffsets.put(record.partition(), record.offset() + 1);
    }
  }

  List<List<Event>> commands() {
    return whole;
  }

  /** Where each partition goes on after the whole commands. */
  NavigableMap<Integer, Long> nextOffsets() {
    return nextOffsets;
  }

  /** Forgets the whole commands, and keeps the beginnings of others. */
  void applied() {
    whole.clear();
    nextOffsets.clear();
  }
}
