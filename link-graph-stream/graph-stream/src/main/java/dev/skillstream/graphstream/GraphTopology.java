package dev.skillstream.graphstream;

import dev.skillstream.derive.GraphOutput;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.GraphDetails;
import dev.skillstream.graph.GraphEntry;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.streams.Routed;
import dev.skillstream.wire.GraphHeader;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * Events in; the graph and its changes out, in one processor and one transaction.
 *
 * @param logs opens a reader on a partition of the events topic
 * @param revision when it differs from the last run's, all texts are read and published again
 */
public record GraphTopology(
    Topics topics, Wire wire, IntFunction<LogReader> logs, RecentScans scans, String revision) {
  static final String STORE = "graph";
  private static final String SOURCE = "read-events";
  private static final String PROCESSOR = "derive";

  public Topology build() {
    Topology topology =
        new Topology()
            .addSource(
                SOURCE, new StringDeserializer(), new ByteArrayDeserializer(), topics.events())
            .addProcessor(PROCESSOR, () -> new GraphProcessor(this), SOURCE)
            .addStateStore(
                Stores.keyValueStoreBuilder(
                        Stores.persistentKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray())
                    .withCachingEnabled(),
                PROCESSOR);
    return Routed.addSinks(topology, PROCESSOR, List.of(topics.graph(), topics.graphChanges()));
  }

  GraphOutput outputTo(ProcessorContext<String, Routed> context) {
    return new GraphOutput() {
      @Override
      public void entry(
          String vaultId, String key, @Nullable GraphEntry entry, GraphDetails details) {
        new Routed(vaultId, entry == null ? null : wire.encode(entry))
            .send(context, topics.graph(), key, GraphHeader.of(wire, details));
      }

      @Override
      public void change(GraphChange change, GraphDetails details) {
        new Routed(change.getVaultId(), wire.encode(change))
            .send(
                context, topics.graphChanges(), change.getVaultId(), GraphHeader.of(wire, details));
      }
    };
  }
}
