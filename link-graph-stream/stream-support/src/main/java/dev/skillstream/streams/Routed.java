package dev.skillstream.streams;

import dev.skillstream.wire.Topics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** A record's value, with the vault whose partition it belongs in. */
@SuppressWarnings("ArrayRecordComponent") // Passed on once, never compared.
public record Routed(String vaultId, byte @Nullable [] bytes) {
  /**
   * Gives a processor one sink for each topic, named as that topic. Whatever its key, a record goes
   * to its vault's partition. That keeps a vault's records in order, and a transaction to as few
   * partitions as possible.
   */
  public static Topology addSinks(Topology topology, String processor, List<String> topics) {
    @SuppressWarnings("removal") // The deprecated method is the interface's only abstract one.
    StreamPartitioner<String, Routed> byVault =
        (topic, key, value, count) -> Optional.of(Set.of(Topics.partitionOf(value.vaultId, count)));
    Serializer<Routed> bytes = (topic, value) -> value.bytes;
    for (String topic : topics) {
      topology.addSink(topic, topic, new StringSerializer(), bytes, byVault, processor);
    }
    return topology;
  }

  /**
   * Sends it as a new record, so that the headers and the timestamp of the input, which could make
   * it unacceptable, are not passed on.
   */
  public void send(
      ProcessorContext<String, Routed> context, String topic, String key, List<Header> headers) {
    context.forward(
        new Record<>(key, this, context.currentSystemTimeMs(), new RecordHeaders(headers)), topic);
  }
}
