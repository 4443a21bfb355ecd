package dev.skillstream.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.apache.kafka.metadata.bootstrap.BootstrapMetadata;
import org.apache.kafka.metadata.properties.MetaPropertiesEnsemble;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.apache.kafka.server.common.MetadataVersion;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/** A real Kafka broker, with its controller, in this process and on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";

  private final ControllerServer controller;
  private final BrokerServer broker;

  /**
   * Formats the folder if it is new, and starts. The settings must hold {@code log.dirs} and {@code
   * node.id}.
   */
  public EmbeddedBroker(Map<String, String> settings, String clusterId) throws IOException {
    KafkaConfig config = new KafkaConfig(settings, false);
    String folder = settings.get("log.dirs");
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(config.nodeId())
          .setClusterId(clusterId)
          .addDirectory(folder)
          .setMetadataLogDirectory(folder)
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .setIgnoreFormatted(true)
          .run();
    } catch (Exception e) {
      throw new IOException("Kafka cannot use " + folder + ": " + e.getMessage(), e);
    }
    // Put together here, not by KafkaRaftServer, so that the broker can be given another cache.
    Tuple2<MetaPropertiesEnsemble, BootstrapMetadata> stored =
        KafkaRaftServer.initializeLogDirs(
            config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
    SharedServer shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            kafka.server.Server.initializeMetrics(config, Time.SYSTEM, clusterId),
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            List.of(),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
    broker =
        new BrokerServer(shared) {
          @Override
          public void metadataCache_$eq(KRaftMetadataCache stock) {
            super.metadataCache_$eq(
                new LeaderlessAwareCache(
                    config.nodeId(), () -> shared.raftManager().client().kraftVersion()));
          }
        };
    controller.startup();
    broker.startup();
    shared
        .loader()
        .installPublishers(List.of(RecordsOnlyLog.forEach(() -> broker.logManager().allLogs())))
        .join();
  }

  /** The settings of a broker that is its cluster's only one. Controller port 0 is any free one. */
  public static Map<String, String> alone(
      Path folder, int port, int wantedControllerPort, boolean fsync) throws IOException {
    int controllerPort;
    try (ServerSocket probe =
        new ServerSocket(wantedControllerPort, 1, InetAddress.getLoopbackAddress())) {
      controllerPort = probe.getLocalPort();
    }
    Map<String, String> settings = new HashMap<>();
    try (InputStream file = EmbeddedBroker.class.getResourceAsStream("broker.properties")) {
      Properties fixed = new Properties();
      fixed.load(file);
      fixed.forEach((name, value) -> settings.put(name.toString(), value.toString()));
    }
    settings.put("log.dirs", folder.toString());
    settings.put(
        "listeners",
        "PLAINTEXT://"
            + LOOPBACK
            + ":"
            + port
            + ",CONTROLLER://"
            + LOOPBACK
            + ":"
            + controllerPort);
    settings.put("controller.quorum.voters", "1@" + LOOPBACK + ":" + controllerPort);
    if (fsync) {
      settings.put("log.flush.interval.messages", "1");
    }
    return settings;
  }

  /** A broker that cannot write its files halts the JVM, which runs no shutdown hook. */
  static void beforeHalting(Runnable lastWords) {
    Exit.setHaltProcedure(
        (status, message) -> {
          try {
            lastWords.run();
          } finally {
            Runtime.getRuntime().halt(status);
          }
        });
  }

  public static String newClusterId() {
    return Uuid.randomUuid().toString();
  }

  @Override
  public void close() {
    broker.shutdown();
    controller.shutdown();
  }
}
