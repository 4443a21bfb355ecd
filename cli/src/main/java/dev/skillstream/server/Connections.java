package dev.skillstream.server;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.Encodings;
import dev.skillstream.projection.Projector;
import dev.skillstream.tables.Database;
import dev.skillstream.terminal.ProgressLine;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.topology.LogRestorer;
import dev.skillstream.topology.StoreTopics;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.EventFile;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.admin.Admin;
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
          "the database at " + url.replaceFirst("\\?.*", ""), () -> Database.postgres(url));
    }
    return reach(
        file + " (if it is damaged, delete it, and it is rebuilt from the log)",
        () -> {
          if (!Files.exists(file)) {
            // The journal of a deleted database must not be applied to its successor.
            Files.deleteIfExists(Path.of(file + "-wal"));
            Files.deleteIfExists(Path.of(file + "-shm"));
          }
          return Database.sqlite(file);
        });
  }

  void requireSameLog(Cluster cluster, Database database) throws InterruptedException {
    String topic = cluster.topics().events();
    String id =
        reach(
            "Kafka",
            () -> {
              try (Admin admin = cluster.admin()) {
                return requireNonNull(
                        admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic))
                    .topicId()
                    .toString();
              }
            });
    if (!Projector.claim(database, id)) {
      throw new Stop(
          "the tables were filled from another topic than this "
              + topic
              + "; use that store's Kafka, or an empty database");
    }
  }

  void restore(Cluster cluster, Path backup) throws InterruptedException {
    long events =
        reach(
            "the backup " + backup,
            () -> {
              try (InputStream in = Files.newInputStream(backup);
                  ProgressLine progress = new ProgressLine(terminal, "Restoring events:", 0)) {
                return LogRestorer.restore(
                    cluster, settings.partitions, progress.counting(EventFile.read(in)));
              }
            });
    terminal.note("Restored " + Terminal.count(events, "event") + " from " + backup);
  }

  private Wire wire(Topics topics) throws InterruptedException {
    String url = settings.registryUrl;
    return url == null
        ? Wire.builtIn()
        : reach("the schema registry at " + url, () -> new Wire(new ApicurioRegistry(url, topics)));
  }

  private <T> T reach(String what, Callable<T> attempt) throws InterruptedException {
    try {
      return attempt.call();
    } catch (InterruptedException e) {
      throw e;
    } catch (Exception e) {
      LOG.error("Cannot use {}", what, e);
      Throwable cause = e;
      while (cause.getCause() != null && cause.getCause().getMessage() != null) {
        cause = cause.getCause();
      }
      throw new Stop(
          "cannot use "
              + what
              + ": "
              + String.valueOf(cause.getMessage()).lines().findFirst().orElse(""));
    }
  }
}
