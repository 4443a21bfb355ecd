package dev.skillstream.topology;

import dev.skillstream.state.StateCodec;
import dev.skillstream.streams.Routed;
import dev.skillstream.wire.Topics;
import java.util.List;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;

/** Commands in; events, link deltas and outcomes out, in one processor and one transaction. */
public final class LinkGraphTopology {
  public static final String STORE = "vaults";

  private static final String SOURCE = "read-commands";
  private static final String PROCESSOR = "decide";

  private LinkGraphTopology() {}

  public static Topology build(StreamSetup setup) {
    Topics topics = setup.topics();
    StateCodec codec = new StateCodec();
    Topology topology =
        new Topology()
            .addSource(
                SOURCE, new ByteArrayDeserializer(), new ByteArrayDeserializer(), topics.commands())
            .addProcessor(PROCESSOR, () -> new CommandProcessor(setup, codec), SOURCE)
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    Stores.persistentKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray()),
                PROCESSOR);
    return Routed.addSinks(
        topology,
        PROCESSOR,
        List.of(
            topics.events(),
            topics.linkDeltas(),
            topics.outcomes(),
            topics.deadLetters(),
            topics.commands()));
  }
}
