package dev.skillstream.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.SimpleRecord;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.server.storage.log.FetchIsolation;
import org.apache.kafka.server.util.KafkaScheduler;
import org.apache.kafka.storage.internals.log.LogConfig;
import org.apache.kafka.storage.internals.log.LogDirFailureChannel;
import org.apache.kafka.storage.internals.log.ProducerStateManagerConfig;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.apache.kafka.storage.log.metrics.BrokerTopicStats;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class RecordsOnlyLogTest {
  private static final String FIRST = "00000000000000000000";

  private final KafkaScheduler scheduler = new KafkaScheduler(1);
  @TempDir private Path folder;

  @BeforeEach
  void start() {
    scheduler.startup();
  }

  @AfterEach
  void stop() throws InterruptedException {
    scheduler.shutdown();
  }

  @Test
  void everyWriteSyncsItsRecordsAndARollOrACloseTheIndexes() throws Throwable {
    UnifiedLog log = open(0, true);
    append(log);
    assertThat(synced(() -> append(log)))
        .as("If Kafka syncs only the records, delete the class")
        .contains(FIRST + ".index");

    RecordsOnlyLog.takeOver(log);

    assertThat(synced(() -> append(log))).containsExactly(FIRST + ".log");
    assertThat(synced(log::roll)).contains(FIRST + ".index", FIRST + ".timeindex");
    assertThat(synced(() -> append(log))).contains("topic-0", "00000000000000000003.log");
    assertThat(synced(() -> append(log))).containsExactly("00000000000000000003.log");
    assertThat(synced(log::close))
        .contains("00000000000000000003.index", "00000000000000000003.timeindex");
  }

  @Test
  void afterACrashKafkaRebuildsTheIndexesThatWereNotSynced() throws IOException {
    UnifiedLog log = open(0, true);
    RecordsOnlyLog.takeOver(log);
    for (int n = 0; n < 20; n++) {
      append(log);
    }
    long recoveryPoint = log.recoveryPoint();
    log.close();
    for (String index : List.of(".index", ".timeindex")) {
      Files.writeString(folder.resolve("topic-0").resolve(FIRST + index), "torn".repeat(60));
    }

    try (UnifiedLog reopened = open(recoveryPoint, false)) {
      assertThat(recoveryPoint).isEqualTo(20);
      assertThat(reopened.activeSegment().offsetIndex().lookup(13).offset()).isEqualTo(13);
      assertThat(reopened.read(13, 1, FetchIsolation.LOG_END, true).records.records())
          .first()
          .extracting(record -> record.offset())
          .isEqualTo(13L);
    }
  }

  private UnifiedLog open(long recoveryPoint, boolean cleanly) throws IOException {
    return UnifiedLog.create(
        folder.resolve("topic-0").toFile(),
        new LogConfig(Map.of("flush.messages", 1, "index.interval.bytes", 1)),
        0,
        recoveryPoint,
        scheduler,
        new BrokerTopicStats(),
        Time.SYSTEM,
        60_000,
        new ProducerStateManagerConfig(60_000, false),
        60_000,
        new LogDirFailureChannel(1),
        cleanly,
        Optional.empty());
  }

  private static void append(UnifiedLog log) throws IOException {
    log.appendAsLeader(
        MemoryRecords.withRecords(
            Compression.NONE, new SimpleRecord(System.currentTimeMillis(), new byte[10])),
        0);
  }

  /** The names of the log's files that this thread syncs meanwhile. */
  private List<String> synced(Executable work) throws Throwable {
    Path events = folder.resolve("syncs.jfr");
    try (Recording recording = new Recording()) {
      recording.enable("jdk.FileForce").withoutThreshold();
      recording.start();
      work.execute();
      recording.dump(events);
    }
    return RecordingFile.readAllEvents(events).stream()
        .filter(event -> event.getThread().getJavaName().equals(Thread.currentThread().getName()))
        .map(event -> Path.of(event.getString("path")).getFileName().toString())
        .toList();
  }
}
