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
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real Kafka broker, with its controller, in this process and on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";

  private final KafkaRaftServer server;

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
    server = new KafkaRaftServer(config, Time.SYSTEM);
    server.startup();
  }

  /** The settings of a broker that is its cluster's only one. */
  public static Map<String, String> alone(Path folder, int port, boolean fsync) throws IOException {
    int controllerPort;
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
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

  public static String newClusterId() {
    return Uuid.randomUuid().toString();
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
