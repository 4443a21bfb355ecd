package dev.skillstream.graphstream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GraphProcessorTest {
  private final Wire wire = Wire.builtIn();

  @Test
  void theCacheOfTheStoreKeepsNoRecordAlive(@TempDir Path folder) {
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    GraphTopology topology =
        new GraphTopology(
            Topics.DEFAULT, wire, partition -> offset -> List.of(), new RecentScans(), "test");

    try (TopologyTestDriver driver = new TopologyTestDriver(topology.build(), settings)) {
      List<WeakReference<byte[]>> sent =
          IntStream.range(0, 20).mapToObj(index -> sendContent(driver, index)).toList();
      System.gc();

      // The stream's task may still hold the last one.
      assertThat(sent.subList(0, 19)).allMatch(value -> value.get() == null);
    }
  }

  private WeakReference<byte[]> sendContent(TopologyTestDriver driver, int index) {
    byte[] data = {(byte) index};
    ContentWritten piece =
        new ContentWritten(Ids.derive("skill"), Contents.hash(data), 0, 1, ByteBuffer.wrap(data));
    byte[] value =
        wire.encode(
            new Event(
                Ids.derive("vault"), 1L, "command", "ann", Instant.EPOCH, index, false, piece));
    driver
        .createInputTopic(
            Topics.DEFAULT.events(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput("key", value);
    return new WeakReference<>(value);
  }
}
