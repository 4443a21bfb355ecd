package dev.skillstream.server;

import dev.skillstream.report.Stop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a server is set up. */
public final class Settings {
  /** The parts that a process can run. */
  public enum Role {
    API,
    STREAM,
    PROJECTOR,
    GRAPH
  }

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Default: ~/.local/share/skillstream.")
  @Nullable Path data;

  @Option(names = "--port", paramLabel = "N", description = "HTTP port. Default: 3000.")
  int port = 3000;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "HTTP address. Default: 127.0.0.1.")
  String host = "127.0.0.1";

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "Port of the embedded broker, always on loopback. Default: 9092.")
  int kafkaPort = 9092;

  @Option(
      names = "--kafka-controller-port",
      paramLabel = "N",
      description = "Port of the embedded controller, always on loopback. Default: any free one.")
  int controllerPort;

  @Option(
      names = "--set-aside",
      paramLabel = "PARTITION@OFFSET",
      split = ",",
      description = "Reject this record of the commands topic without deciding it.")
  List<String> setAside = new ArrayList<>();

  @Option(
      names = "--restore",
      paramLabel = "FILE",
      description = "Fill an empty store from a backup first.")
  @Nullable Path restore;

  @Option(
      names = "--role",
      paramLabel = "ROLE",
      split = ",",
      description = "api, stream, projector or graph; may be repeated. Default: all.")
  @Nullable List<Role> roles;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "Use this cluster, not the embedded broker.")
  @Nullable String bootstrapServers;

  @Option(
      names = "--kafka-properties",
      paramLabel = "FILE",
      description = "Client settings, such as SASL and TLS.")
  @Nullable Path kafkaProperties;

  @Option(names = "--topic-prefix", paramLabel = "TEXT", description = "Default: skillstream.")
  String topicPrefix = "skillstream.";

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Of each topic, fixed for the store's life. Default: 4.")
  int partitions = 4;

  @Option(
      names = "--standby-replicas",
      paramLabel = "N",
      description = "Warm copies of the stream's state. Default: 0.")
  int standbyReplicas;

  @Option(
      names = "--database",
      paramLabel = "JDBC-URL",
      description = "Keep the tables in PostgreSQL, not in SQLite.")
  @Nullable String database;

  @Option(
      names = "--database-password",
      paramLabel = "TEXT",
      description = "In place of one in the URL, where it would need escaping.")
  @Nullable String databasePassword;

  @Option(
      names = "--registry-url",
      paramLabel = "URL",
      description = "Take schema ids from this Apicurio Registry.")
  @Nullable String registryUrl;

  @Option(
      names = "--templates",
      paramLabel = "DIR",
      description = "The default skills. Default: the ones that ship.")
  @Nullable Path templates;

  @Option(
      names = "--cors-origin",
      paramLabel = "ORIGIN",
      description = "A web app that may call /trpc.")
  @Nullable String corsOrigin;

  @Option(
      names = "--no-fsync",
      description =
          "The embedded broker acknowledges before the disk has a write, so a power cut can lose"
              + " it.")
  boolean noFsync;

  @Option(
      names = "--log-stderr",
      description = "Write the log to standard error too, as a container should.")
  boolean logToStderr;

  @Option(
      names = "--usage",
      paramLabel = "on|off",
      description = "Whether to count the uses of skills. Default: on.")
  String usage = "on";

  @Mixin SignInSettings signIn = new SignInSettings();

  public boolean has(Role role) {
    return roles == null || roles.contains(role);
  }

  /** Refuses what cannot work, before anything is started. */
  public void check() {
    signIn.check();
    require(usage.matches("on|off"), "--usage must be on or off");
    require(
        bootstrapServers != null || !System.getProperty("os.name").startsWith("Windows"),
        "Kafka's broker fails on Windows when it compacts its log; run this in WSL, or give"
            + " --bootstrap-servers");
    require(
        port > 0 && port < 65_536 && kafkaPort > 0 && kafkaPort < 65_536,
        "a port must be from 1 to 65535");
    require(bootstrapServers != null || port != kafkaPort, "--port and --kafka-port must differ");
    require(controllerPort >= 0 && controllerPort < 65_536, "a port must be from 1 to 65535");
    require(
        setAside.stream().allMatch(place -> place.matches("\\d{1,9}@\\d{1,18}")),
        "--set-aside takes a partition and an offset, such as 2@1534");
    require(
        partitions > 0 && standbyReplicas >= 0,
        "--partitions must be at least 1, and --standby-replicas at least 0");
    require(
        topicPrefix.matches("[\\w.-]{0,100}"),
        "--topic-prefix may hold only letters, digits, dots, hyphens and underscores");
    require(
        database == null || database.startsWith("jdbc:postgresql:"),
        "--database must be a URL such as jdbc:postgresql://HOST/NAME?user=USER&password=SECRET");
    require(
        bootstrapServers != null
            || Stream.of(Role.API, Role.STREAM, Role.PROJECTOR).allMatch(this::has),
        "separate roles share a cluster, so --role needs --bootstrap-servers");
    require(
        database != null || has(Role.API) == has(Role.PROJECTOR),
        "the api and projector roles share their tables, so apart they need --database");
    require(
        bootstrapServers != null || kafkaProperties == null,
        "--kafka-properties needs --bootstrap-servers");
    for (Path path :
        Stream.of(restore, kafkaProperties, templates).filter(Objects::nonNull).toList()) {
      if (!Files.exists(path)) {
        throw new Stop(path + " does not exist");
      }
    }
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw Stop.usage(otherwise);
    }
  }
}
