package dev.skillstream.system;

import static org.awaitility.Awaitility.await;

import dev.skillstream.server.EmbeddedBroker;
import dev.skillstream.testbed.Child;
import dev.skillstream.wire.Cluster;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;

/** A Kafka cluster on loopback: each node is a process, and both broker and controller. */
public record Brokers(List<Child> nodes, String bootstrapServers) implements AutoCloseable {
  public static Brokers start(Path folder, int count) throws IOException, InterruptedException {
    return start(folder, count, Map.of());
  }

  /** With further settings; {@code listeners} adds to the usual ones. */
  public static Brokers start(Path folder, int count, Map<String, String> more)
      throws IOException, InterruptedException {
    List<Integer> ports = Stream.generate(Child::freePort).distinct().limit(2L * count).toList();
    String voters =
        IntStream.range(0, count)
            .mapToObj(i -> (i + 1) + "@127.0.0.1:" + ports.get(count + i))
            .collect(Collectors.joining(","));
    String clusterId = EmbeddedBroker.newClusterId();
    List<Child> nodes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Path home = Files.createDirectories(folder.resolve("broker-" + i));
      Properties settings = new Properties();
      settings.putAll(EmbeddedBroker.alone(home.resolve("log"), ports.get(i), 0, false));
      settings.putAll(
          Map.of(
              "node.id",
              Integer.toString(i + 1),
              "controller.quorum.voters",
              voters,
              "listeners",
              "PLAINTEXT://127.0.0.1:"
                  + ports.get(i)
                  + ",CONTROLLER://127.0.0.1:"
                  + ports.get(count + i),
              "offsets.topic.replication.factor",
              Integer.toString(count),
              "transaction.state.log.replication.factor",
              Integer.toString(count),
              "transaction.state.log.min.isr",
              Integer.toString(Math.min(2, count)),
              // Kafka's own defaults, so that recovery takes as long as on a stock cluster.
              "broker.session.timeout.ms",
              "9000",
              "broker.heartbeat.interval.ms",
              "2000"));
      more.forEach(
          (name, value) ->
              settings.merge(
                  name,
                  value,
                  (old, given) -> name.equals("listeners") ? old + "," + given : given));
      try (Writer file = Files.newBufferedWriter(home.resolve("server.properties"))) {
        settings.store(file, null);
      }
      nodes.add(node(home, clusterId));
    }
    Brokers brokers =
        new Brokers(
            nodes,
            ports.subList(0, count).stream()
                .map(port -> "127.0.0.1:" + port)
                .collect(Collectors.joining(",")));
    brokers.awaitWhole();
    return brokers;
  }

  /**
   * With {@code -Dbrokers.jars=DIR}, it is that folder's Kafka as it is, without our workaround.
   */
  private static Child node(Path home, String clusterId) throws IOException, InterruptedException {
    String settings = home.resolve("server.properties").toString();
    Path output = home.resolve("output.txt");
    String jars = System.getProperty("brokers.jars");
    if (jars == null) {
      return new Child(
          Child.java(
              "-cp",
              System.getProperty("java.class.path"),
              Brokers.class.getName(),
              settings,
              clusterId),
          Map.of(),
          output);
    }
    Child format =
        new Child(
            Child.java(
                "-cp",
                jars + "/*",
                "kafka.tools.StorageTool",
                "format",
                "--cluster-id=" + clusterId,
                "--config",
                settings),
            Map.of(),
            output);
    if (format.awaitExit() != 0) {
      throw new IllegalStateException(format.output());
    }
    return new Child(Child.java("-cp", jars + "/*", "kafka.Kafka", settings), Map.of(), output);
  }

  /** Waits until every node is up, and every replica is in sync. */
  public void awaitWhole() {
    try (Admin admin = Cluster.at(bootstrapServers).admin()) {
      await()
          .atMost(Duration.ofMinutes(3))
          .pollInterval(Duration.ofMillis(500))
          .ignoreExceptions()
          .until(
              () ->
                  admin.describeCluster().nodes().get().size() == nodes.size()
                      && admin
                          .describeTopics(
                              admin
                                  .listTopics(new ListTopicsOptions().listInternal(true))
                                  .names()
                                  .get())
                          .allTopicNames()
                          .get()
                          .values()
                          .stream()
                          .flatMap(topic -> topic.partitions().stream())
                          .allMatch(
                              partition -> partition.isr().size() == partition.replicas().size()));
    }
  }

  /** Runs one node until it is killed: {@code Brokers PROPERTIES CLUSTER-ID}. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    try (EmbeddedBroker broker =
        new EmbeddedBroker(
            org.apache.kafka.common.utils.Utils.propsToStringMap(
                org.apache.kafka.common.utils.Utils.loadProps(arguments[0])),
            arguments[1])) {
      Thread.currentThread().join();
    }
  }

  @Override
  public void close() {
    nodes.forEach(Child::close);
  }
}
