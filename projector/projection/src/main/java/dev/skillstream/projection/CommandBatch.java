package dev.skillstream.projection;

import dev.skillstream.event.Event;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.WholeCommands;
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
  private final Map<Integer, WholeCommands> unfinished = new HashMap<>();
  private final Map<Integer, List<List<Event>>> heldBack = new HashMap<>();
  private final List<List<Event>> whole = new ArrayList<>();
  private final NavigableMap<Integer, Long> nextOffsets = new TreeMap<>();

  CommandBatch(Wire wire) {
    this.wire = wire;
  }

  void add(ConsumerRecord<String, byte[]> record) {
    Event event = Facts.read(wire, record);
    WholeCommands commands =
        unfinished.computeIfAbsent(record.partition(), partition -> new WholeCommands());
    List<Event> command = event == null ? null : commands.add(event);
    if (command == null) {
      return;
    }
    heldBack.computeIfAbsent(record.partition(), partition -> new ArrayList<>()).add(command);
    // A position must not lie within a command, as it would where two vaults' are interleaved.
    if (commands.isBetweenCommands()) {
      whole.addAll(heldBack.remove(record.partition()));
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
