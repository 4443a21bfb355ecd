package dev.skillstream.server;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.counting.UsageArchive;
import dev.skillstream.event.Event;
import dev.skillstream.folder.Encodings;
import dev.skillstream.projection.Lineage;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.streams.TopicAdmin;
import dev.skillstream.tables.Database;
import dev.skillstream.terminal.ProgressLine;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.topology.LogRestorer;
import dev.skillstream.topology.StoreTopics;
import dev.skillstream.topology.TopicReview;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.EventFile;
import dev.skillstream.wire.TopicScan;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.WholeCommands;
import dev.skillstream.wire.Wire;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.apache.avro.Schema;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reaches Kafka, the registry and the database at start, or says in one sentence why it cannot. */
record Connections(Settings settings, DataFolder data, Terminal terminal) {
  private static final Logger LOG = LoggerFactory.getLogger(Connections.class);

  String bootstrapServers() {
    return requireNonNullElse(settings.bootstrapServers, "127.0.0.1:" + settings.kafkaPort);
  }

  static void requireFree(String host, int port, String flag) {
    try (ServerSocket probe = new ServerSocket()) {
      probe.setReuseAddress(true);
      probe.bind(new InetSocketAddress(host, port));
    } catch (IOException e) {
      throw new Stop(
          String.valueOf(e.getMessage()).contains("in use")
              ? "port "
                  + port
                  + " is in use; stop what listens there, or choose another with "
                  + flag
              : "cannot listen on " + host + ":" + port + ": " + e.getMessage());
    }
  }

  /** The cluster, with the store's topics created or verified. */
  Cluster cluster() throws IOException, InterruptedException {
    Map<String, String> properties = new HashMap<>();
    if (settings.kafkaProperties != null) {
      Encodings.Decoded text = Encodings.decode(Files.readAllBytes(settings.kafkaProperties));
      if (text == null) {
        throw new Stop(settings.kafkaProperties + " is not text; save it as UTF-8");
      }
      Properties given = new Properties();
      given.load(new StringReader(text.text().replace("\uFEFF", "")));
      given.forEach((name, value) -> properties.put(name.toString(), value.toString()));
    }
    properties.put("bootstrap.servers", bootstrapServers());
    Topics topics = new Topics(settings.topicPrefix);
    Cluster cluster = new Cluster(properties, topics, wire(topics));
    List<String> faults =
        reach(
            "Kafka at " + bootstrapServers(),
            () -> StoreTopics.ensure(cluster, settings.partitions));
    if (!faults.isEmpty()) {
      throw new Stop(
          faults.get(0)
              + (faults.size() > 1 ? " (and " + (faults.size() - 1) + " more such faults)" : ""));
    }
    return cluster;
  }

  Database database() throws InterruptedException {
    String url = settings.database;
    Path file = data.root.resolve("tables.db");
    if (url != null) {
      return reach(
          "the database at " + url.replaceFirst("\\?.*", ""),
          () -> Database.postgres(url, settings.databasePassword));
    }
    return reach(
        file
            + " (if it is damaged, delete it, and all but the older usage totals is rebuilt from"
            + " the log)",
        () -> {
          if (!Files.exists(file)) {
            // The journal of a deleted database must not be applied to its successor.
            Files.deleteIfExists(Path.of(file + "-wal"));
            Files.deleteIfExists(Path.of(file + "-shm"));
          }
          return Database.sqlite(file);
        });
  }

  TopicReview review(Cluster cluster) throws InterruptedException {
    TopicReview review = reach("Kafka", () -> TopicReview.of(cluster));
    LOG.info("The topics have a replication factor of {}", review.replicas());
    review.warnings().forEach(warning -> terminal.remark("warning", warning));
    return review;
  }

  /** The ids in the oldest record of each topic must mean here what they meant to its writer. */
  void requireSameSchemaIds(Cluster cluster) throws InterruptedException {
    Topics topics = cluster.topics();
    for (Map.Entry<String, Schema> topic :
        List.of(
            Map.entry(topics.events(), Event.getClassSchema()),
            Map.entry(topics.linkDeltas(), LinkDelta.getClassSchema()))) {
      int id = reach("Kafka", () -> firstSchemaId(cluster, topic.getKey()));
      Schema meant =
          id < 0
              ? topic.getValue()
              : reach("the schema registry", () -> cluster.wire().registry().schemaOf(id));
      if (meant == null || !meant.getFullName().equals(topic.getValue().getFullName())) {
        throw new Stop(
            "topic "
                + topic.getKey()
                + " was written with schema id "
                + id
                + ", which means something else "
                + (settings.registryUrl == null
                    ? "without a registry; give the --registry-url that the store was first started"
                        + " with"
                    : "to this registry; start with the --registry-url that the store was first"
                        + " started with, or with none if it had none")
                + ". To change registries, restore a backup into a new store");
      }
    }
  }

  /** Negative if the topic is empty, or this role may not read it. */
  private int firstSchemaId(Cluster cluster, String topic) {
    try (TopicScan scan = new TopicScan(cluster, topic)) {
      return scan.firstOfEach().stream()
          .filter(record -> record.value() != null)
          .min(Comparator.comparingLong(ConsumerRecord::timestamp))
          .map(record -> ByteBuffer.wrap(record.value()).getInt(1))
          .orElse(-1);
    } catch (TopicAuthorizationException e) {
      if (topic.equals(cluster.topics().events())) {
        terminal.remark(
            "warning", "the schema ids cannot be checked; allow this process to read " + topic);
      }
      return -1;
    }
  }

  void requireSameLog(Cluster cluster, Database database) throws InterruptedException {
    String topic = cluster.topics().events();
    try (Admin admin = cluster.admin()) {
      if (!Lineage.claim(database, reach("Kafka", () -> TopicAdmin.idOf(admin, topic)))) {
        throw new Stop(
            "the tables were filled from another topic than this "
                + topic
                + "; use that store's Kafka, or an empty database");
      }
      if (reach(
          "Kafka",
          () ->
              Lineage.isAhead(
                  database, cluster, () -> TopicAdmin.ends(admin, topic, settings.partitions)))) {
        throw new Stop(
            "the tables hold commands that "
                + topic
                + " has lost, as after putting back an older copy of Kafka's files; put back the"
                + " newer ones, or "
                + (settings.database == null
                    ? "move " + data.root.resolve("tables.db") + " away"
                    : "use an empty schema")
                + ", and the tables are rebuilt from the log, without the older usage totals");
      }
    }
  }

  /** {@code database} takes the usage totals, and is null in a process that has none. */
  void restore(Cluster cluster, @Nullable Database database, Path backup)
      throws InterruptedException {
    long events =
        reach(
            "the backup " + backup,
            () -> {
              // It is read twice, which a pipe does not allow.
              Path file = Files.isRegularFile(backup) ? backup : data.scratch().resolve("backup");
              if (!file.equals(backup)) {
                try (InputStream in = new FileInputStream(backup.toFile())) {
                  Files.copy(in, file);
                }
              }
              Iterator<String> labels = List.of("Checking events:", "Restoring events:").iterator();
              return LogRestorer.restore(
                  cluster,
                  settings.partitions,
                  commands -> {
                    try (InputStream in = Files.newInputStream(file);
                        ProgressLine progress = terminal.progress(labels.next(), 0)) {
                      WholeCommands.forEach(progress.counting(EventFile.read(in)), commands);
                    }
                    // The second reading is the one that writes, and the store is not usable before
                    // it has ended.
                    if (!labels.hasNext()) {
                      restoreUsage(database, file);
                    }
                  });
            });
    terminal.note("Restored " + Wording.count(events, "event") + " from " + backup);
  }

  private void restoreUsage(@Nullable Database database, Path backup) throws IOException {
    byte[] usage;
    try (InputStream in = Files.newInputStream(backup)) {
      usage = EventFile.usageIn(in);
    }
    if (usage != null && database != null) {
      UsageArchive.restore(database, usage);
    } else if (usage != null) {
      terminal.remark(
          "warning",
          "the backup's usage totals are left out, since this process has no --database");
    }
  }

  private Wire wire(Topics topics) throws InterruptedException {
    String url = settings.registryUrl;
    return url == null
        ? Wire.builtIn()
        : reach("the schema registry at " + url, () -> new Wire(new ApicurioRegistry(url, topics)));
  }

  <T extends @Nullable Object> T reach(String what, Callable<T> attempt)
      throws InterruptedException {
    try {
      return attempt.call();
    } catch (InterruptedException e) {
      throw e;
    } catch (Exception e) {
      LOG.error("Cannot use {}", what, e);
      throw new Stop("cannot use " + what + ": " + rootCause(e));
    }
  }

  static String rootCause(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null && cause.getCause().getMessage() != null) {
      cause = cause.getCause();
    }
    // Some of Kafka's exceptions have an empty message.
    return requireNonNullElse(cause.getMessage(), "")
        .lines()
        .findFirst()
        .orElse(cause.getClass().getSimpleName());
  }
}
