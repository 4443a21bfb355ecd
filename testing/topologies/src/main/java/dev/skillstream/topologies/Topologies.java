package dev.skillstream.topologies;

import dev.skillstream.graph.GraphChange;
import dev.skillstream.graphstream.GraphTopology;
import dev.skillstream.graphstream.LogReader;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.topology.LinkGraphTopology;
import dev.skillstream.topology.StreamSetup;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;

/**
 * The decider's topology and the graph's, each in Kafka's test driver, with one partition. A record
 * that is sent goes through both before the call returns. It is for one thread at a time.
 */
public final class Topologies implements AutoCloseable {
  private static final Topics TOPICS = Topics.DEFAULT;
  private static final int READ_BACK = 100;

  private final Wire wire = Wire.builtIn();
  private final List<ConsumerRecord<String, byte[]>> log = new ArrayList<>();
  private final TopologyTestDriver deciding;
  private final TopologyTestDriver deriving;
  private Instant clock = Instant.now();

  /** What one record on the commands topic led to, its follow-up commands included. */
  public record Written(
      List<ConsumerRecord<String, byte[]>> events,
      List<ConsumerRecord<String, byte[]>> outcomes,
      List<GraphChange> graphChanges) {}

  public Topologies(Path stateFolder) {
    deciding =
        driver(LinkGraphTopology.build(StreamSetup.single()), stateFolder.resolve("deciding"));
    LogReader reader =
        offset -> log.subList((int) offset, Math.min(log.size(), (int) offset + READ_BACK));
    deriving =
        driver(
            new GraphTopology(TOPICS, wire, partition -> reader, new RecentScans(), "test").build(),
            stateFolder.resolve("deriving"));
  }

  /** Appends a command or a chunk to the commands topic. */
  public Written send(String vaultId, byte[] value) {
    Instant now = Instant.now();
    if (now.isAfter(clock)) {
      deciding.advanceWallClockTime(Duration.ofMillis(now.toEpochMilli() - clock.toEpochMilli()));
      clock = now;
    }
    input(deciding, TOPICS.commands()).pipeInput(vaultId, value, now);
    List<ConsumerRecord<String, byte[]>> events = read(deciding, TOPICS.events(), log.size());
    for (ConsumerRecord<String, byte[]> event : events) {
      log.add(event);
      input(deriving, TOPICS.events())
          .pipeInput(new TestRecord<>(event.key(), event.value(), event.headers()));
    }
    Written written =
        new Written(
            events,
            read(deciding, TOPICS.outcomes(), 0),
            read(deriving, TOPICS.graphChanges(), 0).stream()
                .map(change -> wire.decode(change.value(), GraphChange.class))
                .toList());
    // A driver keeps every record until it is read, those of its changelog too.
    for (TopologyTestDriver driver : List.of(deciding, deriving)) {
      driver.producedTopicNames().forEach(topic -> read(driver, topic, 0));
    }
    return written;
  }

  private TopologyTestDriver driver(Topology topology, Path folder) {
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    return new TopologyTestDriver(topology, settings, clock);
  }

  private static TestInputTopic<String, byte[]> input(TopologyTestDriver driver, String topic) {
    return driver.createInputTopic(topic, new StringSerializer(), new ByteArraySerializer());
  }

  private static List<ConsumerRecord<String, byte[]>> read(
      TopologyTestDriver driver, String topic, long firstOffset) {
    List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
    for (TestRecord<String, byte[]> produced :
        driver
            .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
            .readRecordsToList()) {
      ConsumerRecord<String, byte[]> record =
          new ConsumerRecord<>(
              topic, 0, firstOffset + records.size(), produced.key(), produced.value());
      produced.headers().forEach(record.headers()::add);
      records.add(record);
    }
    return records;
  }

  @Override
  public void close() {
    deciding.close();
    deriving.close();
  }
}
