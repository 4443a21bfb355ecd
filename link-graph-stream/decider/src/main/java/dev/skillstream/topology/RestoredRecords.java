package dev.skillstream.topology;

import dev.skillstream.command.Command;
import dev.skillstream.event.Event;
import dev.skillstream.state.EventApplier;
import dev.skillstream.state.StateCodec;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The Kafka records that a backup's commands become: events, link deltas, and as state the
 * changelog, from which the topology then starts.
 */
public final class RestoredRecords {
  private final Topics topics;
  private final Wire wire;
  private final int partitions;
  private final Consumer<ProducerRecord<String, byte[]>> sink;
  private final StateCodec codec = new StateCodec();

  public RestoredRecords(
      Topics topics, Wire wire, int partitions, Consumer<ProducerRecord<String, byte[]>> sink) {
    this.topics = topics;
    this.wire = wire;
    this.partitions = partitions;
    this.sink = sink;
  }

  public void write(List<Event> command) {
    int partition = Topics.partitionOf(command.get(0).getVaultId(), partitions);
    EventRecords.Sink records =
        (topic, key, value, headers) ->
            sink.accept(new ProducerRecord<>(topic, partition, key, value, headers));
    EventApplier applier =
        EventApplier.writeOnly(
            codec,
            (key, value) -> records.send(StoreTopics.changelog(topics), key, value, List.of()));
    for (Event event : command) {
      EventRecords.write(event, topics, wire, records);
      applier.apply(event);
    }
  }

  void submit(Command command) {
    sink.accept(
        new ProducerRecord<>(
            topics.commands(),
            Topics.partitionOf(command.getVaultId(), partitions),
            command.getVaultId(),
            wire.encode(command)));
  }

  /** Null deletes it. */
  void putInEveryPartition(String key, byte @Nullable [] value) {
    for (int partition = 0; partition < partitions; partition++) {
      sink.accept(new ProducerRecord<>(StoreTopics.changelog(topics), partition, key, value));
    }
  }
}
