package dev.skillstream.server;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.catalog.Catalog;
import dev.skillstream.console.SignInLinks;
import dev.skillstream.discovery.Discovery;
import dev.skillstream.graphstream.GraphStream;
import dev.skillstream.graphstream.GraphTopics;
import dev.skillstream.http.HttpServer;
import dev.skillstream.message.Failure;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.projection.CatchUpWatch;
import dev.skillstream.projection.Progress;
import dev.skillstream.projection.ProgressChannel;
import dev.skillstream.projection.Projector;
import dev.skillstream.projection.ReferenceProjector;
import dev.skillstream.read.ContentBudget;
import dev.skillstream.report.Stop;
import dev.skillstream.signin.Provider;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.DatabaseException;
import dev.skillstream.tables.Dialect;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.topology.LinkGraphStream;
import dev.skillstream.topology.StoreTopics;
import dev.skillstream.topology.TopicReview;
import dev.skillstream.transfer.Importer;
import dev.skillstream.transfer.Tally;
import dev.skillstream.upgrade.AccessRepair;
import dev.skillstream.upkeep.Bootstrap;
import dev.skillstream.upkeep.Sweeper;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Backpressure;
import dev.skillstream.write.Commands;
import dev.skillstream.write.KafkaChannel;
import dev.skillstream.write.StreamProbe;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Wires the parts that a process's roles need, and stops them in reverse order. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final String TABLES = "the tables to catch up";

  private final Settings settings;
  private final Terminal terminal;
  private final DataFolder data;
  private final Connections connections;
  private final DiskWatch disk;
  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final Health health = new Health();
  private final SignInLinks signInLinks = new SignInLinks();
  private final ContentBudget budget = new ContentBudget(Duration.ofSeconds(20));
  private final RecentScans scans = new RecentScans();
  private @Nullable Api api;

  /** What the api role needs to set a new store up. */
  private record Api(Catalog catalog, Bootstrap bootstrap, Sweeper sweeper) {}

  /** Takes the data folder. */
  public Server(Settings settings, Terminal terminal) throws IOException {
    this.settings = settings;
    this.terminal = terminal;
    data =
        new DataFolder(
            settings.data != null
                ? settings.data
                : terminal.folder("XDG_DATA_HOME", ".local/share").resolve("skillstream"));
    connections = new Connections(settings, data, terminal);
    disk = new DiskWatch(data.root);
    parts.push(data);
  }

  public synchronized void start() throws IOException, InterruptedException {
    try {
      startParts();
    } catch (KafkaException | DatabaseException | io.javalin.util.JavalinException e) {
      LOG.error("Starting failed", e);
      throw new Stop("cannot start: " + Connections.rootCause(e) + "; see " + logFile());
    }
  }

  private void startParts() throws IOException, InterruptedException {
    Connections.requireFree(settings.host, settings.port, "--port");
    if (settings.bootstrapServers == null) {
      Connections.requireFree("127.0.0.1", settings.kafkaPort, "--kafka-port");
      Connections.requireFree("127.0.0.1", settings.controllerPort, "--kafka-controller-port");
    }
    terminal.note("Starting...");
    data.takeLogging(settings.logToStderr);
    data.raiseFormat();
    // Native libraries are unpacked where a killed process leaves nothing behind for long.
    System.setProperty(
        "org.sqlite.tmpdir", System.getProperty("org.sqlite.tmpdir", data.scratch().toString()));
    new JvmMemoryMetrics().bindTo(meters);
    // The tables open on one core while the broker starts on another.
    FutureTask<@Nullable Database> opening = new FutureTask<>(this::openLocalFiles);
    new Thread(opening, "opening").start();
    if (settings.bootstrapServers == null) {
      EmbeddedBroker.beforeHalting(
          () ->
              terminal.remark(
                  "error", disk.fullness().orElse("Kafka has stopped; see " + logFile())));
      keep(
          new EmbeddedBroker(
              EmbeddedBroker.alone(
                  data.root.resolve("kafka"),
                  settings.kafkaPort,
                  settings.controllerPort,
                  !settings.noFsync),
              data.remembered("cluster-id", EmbeddedBroker.newClusterId())));
    }
    Database database;
    try {
      database = opening.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new Stop("cannot start: " + Connections.rootCause(e));
    }
    if (database != null) {
      keep(database);
    }
    Cluster cluster = connections.cluster();
    TopicReview review = connections.review(cluster);
    connections.requireSameSchemaIds(cluster);
    if (database != null) {
      connections.requireSameLog(cluster, database);
    }
    if (settings.restore != null) {
      connections.restore(cluster, database, settings.restore);
    }
    if (settings.has(Settings.Role.STREAM)) {
      startStream(cluster, review);
    }
    if (settings.has(Settings.Role.GRAPH)) {
      startGraph(cluster);
    }
    UsageParts usage = keep(new UsageParts(settings, cluster, meters, terminal));
    List<HttpServer.Part> routes = List.of();
    if (database != null) {
      Progress progress = new Progress(database);
      if (settings.has(Settings.Role.PROJECTOR)) {
        Projector projector = keep(new Projector(cluster, database, progress));
        projector.start();
        keep(new ReferenceProjector(cluster, database)).start();
        usage.startProjector(database);
        health.require(TABLES, projector::isCaughtUp);
        Gauge.builder("skillstream.projector.lag", projector::lag)
            .description("Records on the events topic that are not in the tables yet")
            .register(meters);
      }
      routes =
          settings.has(Settings.Role.API) ? startApi(cluster, database, progress, usage) : routes;
    }
    HttpServer http =
        keep(
            new HttpServer(
                new HttpServer.Probes(health::isAlive, health::waitingFor, health::warnings),
                () -> meters.scrape() + KafkaMetrics.text(),
                settings.signIn.publicUrl(),
                budget,
                routes));
    // Readers of the feed would never finish by themselves, so they are sent away first.
    routes.stream()
        .filter(AutoCloseable.class::isInstance)
        .forEach(part -> keep((AutoCloseable) part));
    http.start(settings.host, settings.port);
  }

  private @Nullable Database openLocalFiles() throws IOException, InterruptedException {
    if (settings.has(Settings.Role.STREAM) || settings.has(Settings.Role.GRAPH)) {
      org.rocksdb.NativeLibraryLoader.getInstance().loadLibrary(data.scratch().toString());
    }
    return settings.has(Settings.Role.API)
            || settings.has(Settings.Role.PROJECTOR)
            || (settings.restore != null && settings.database != null)
        ? connections.database()
        : null;
  }

  /** Waits for the other parts, which may be other processes, and sets a new store up. */
  public void awaitReady() throws IOException, InterruptedException {
    while (!health.meetsConditions()) {
      pause(10);
    }
    if (api == null) {
      return;
    }
    for (boolean done = false; !done; ) {
      try {
        api.bootstrap.ensureAdmin(adminTokenFile());
        keep(api.sweeper).start();
        done = true;
      } catch (Failure | DatabaseException e) {
        LOG.warn("Not ready yet: {}", e.getMessage());
        terminal.note(
            "Waiting for " + health.obstacle().orElse("a stream and a projector to answer..."));
        pause(1_000);
      }
    }
    String home = System.getProperty("skillstream.home");
    if (settings.templates != null || home != null) {
      syncTemplates(
          api.catalog,
          settings.templates != null ? settings.templates : Path.of(home, "templates"));
    }
  }

  /** Through the importer, like anyone's skills. A fault is reported, not fatal. */
  private void syncTemplates(Catalog catalog, Path templates) {
    try {
      Tally tally =
          new Importer(
                  catalog.skillsOf(catalog.callers().system()),
                  terminal,
                  Reserved.SYSTEM_VAULT,
                  false)
              .run(templates, true);
      LOG.info("Default skills: {}", tally.summary());
    } catch (IOException | Stop e) {
      terminal.remark("warning", "the default skills were not synced: " + e.getMessage());
    }
  }

  public void markReady() {
    LOG.info("Ready at {}", url());
    health.markSetUp();
  }

  /** Returns only if a part has failed for good, and says why. */
  public String awaitFailure() throws InterruptedException {
    while (health.failure().isEmpty()) {
      disk.newFullness().ifPresent(full -> terminal.remark("warning", full));
      Thread.sleep(2_000);
    }
    return disk.fullness().or(health::failure).orElseThrow();
  }

  public String url() {
    String host = settings.host.matches("0\\.0\\.0\\.0|::") ? "127.0.0.1" : settings.host;
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + settings.port;
  }

  public String bootstrapServers() {
    return connections.bootstrapServers();
  }

  public Path dataFolder() {
    return data.root;
  }

  public Path logFile() {
    return data.logFile();
  }

  public Path adminTokenFile() {
    return data.root.resolve("admin.token");
  }

  public String adminToken() throws IOException {
    return Files.readString(adminTokenFile()).strip();
  }

  /** A link that signs one browser in as admin. */
  public String signInLink() throws IOException {
    return requireNonNullElse(settings.signIn.publicUrl(), url())
        + signInLinks.create(adminToken());
  }

  private void startStream(Cluster cluster, TopicReview review)
      throws IOException, InterruptedException {

    StreamMeters observer = new StreamMeters(meters);
    LinkGraphStream.Options options =
        new LinkGraphStream.Options(
            settings.partitions,
            data.root.resolve("streams"),
            instanceId(),
            settings.standbyReplicas,
            review.tombstoneLife(),
            Set.copyOf(settings.setAside));
    LinkGraphStream stream =
        connections.reach(
            "the stream",
            () -> {
              LinkGraphStream started = keep(new LinkGraphStream(cluster, options, observer));
              started.start();
              return started;
            });
    health.require("the stream to run", stream::isRunning);
    health.watchStream(stream::failure, stream::obstacle);
    Gauge.builder(
            "skillstream.stream.lag",
            () ->
                KafkaMetrics.lag(
                    StoreTopics.applicationId(cluster.topics()), cluster.topics().commands()))
        .description(
            "Records on this process's partitions of the commands topic that it has not read yet")
        .register(meters);
  }

  /**
   * Beside other roles, the process is ready without the graph, which may have a long log to read.
   */
  private void startGraph(Cluster cluster) throws IOException, InterruptedException {
    try {
      GraphTopics.ensure(cluster, settings.partitions);
    } catch (ExecutionException | IllegalStateException e) {
      terminal.remark(
          "warning", "the graph topics are not being written: " + Connections.rootCause(e));
    }
    GraphStream graph =
        keep(
            new GraphStream(
                cluster,
                scans,
                new GraphStream.Options(
                    settings.partitions,
                    data.root.resolve("graph-streams"),
                    instanceId(),
                    settings.standbyReplicas)));
    graph.start();
    health.watchGraph(isOnlyGraph() ? graph::obstacle : Optional::empty, graph::fault);
    Gauge.builder("skillstream.graph.lag", () -> graph.lag())
        .description("Records on the events topic that are not in the graph yet")
        .register(meters);
  }

  private boolean isOnlyGraph() {
    return Stream.of(Settings.Role.values())
        .allMatch(role -> settings.has(role) == (role == Settings.Role.GRAPH));
  }

  private String instanceId() throws IOException {
    return data.remembered("instance-id", UUID.randomUUID().toString());
  }

  private List<HttpServer.Part> startApi(
      Cluster cluster, Database database, Progress progress, UsageParts usage) throws IOException {
    if (database.dialect() == Dialect.POSTGRESQL) {
      keep(new ProgressChannel(database, progress));
    }
    KafkaChannel channel = keep(new KafkaChannel(cluster));
    Discovery discovery =
        keep(new Discovery(database, progress, scans, data.root.resolve("search-index")));
    Commands commands =
        new Commands(
            channel,
            database,
            progress,
            budget,
            Backpressure.of(database, discovery, meters),
            meters);
    Gauge.builder("skillstream.index.current", () -> discovery.isCurrent() ? 1 : 0)
        .description("1 if search and named references have caught up with the tables")
        .register(meters);
    Catalog catalog =
        Catalog.of(
            commands,
            usage.openChannel(),
            database,
            progress,
            discovery,
            budget,
            cluster,
            data.scratch(),
            Duration.ofSeconds(15));
    api =
        new Api(
            catalog,
            new Bootstrap(commands, catalog.callers(), database, progress),
            new Sweeper(
                commands,
                database,
                catalog.shares(),
                catalog.proposals(),
                new AccessRepair(commands, database)));
    health.require("the database", database::isReachable);
    StreamProbe probe = new StreamProbe(channel, settings.partitions);
    health.watchDecisions(probe::isAnswered);
    // A stream in this process has started, so no restore is under way.
    keep(new CatchUpWatch(
            cluster, progress, () -> settings.has(Settings.Role.STREAM) || probe.wasEverAnswered()))
        .start();
    health.require(TABLES, () -> progress.catchUp().percentIfBehind().isEmpty());
    Provider provider = settings.signIn.provider(commands, catalog.callers(), database, url());
    return Protocols.over(
        catalog, cluster, data.scratch(), signInLinks, provider, settings.corsOrigin);
  }

  private void pause(long millis) throws InterruptedException {
    if (health.isStopping() || health.failure().isPresent()) {
      throw new Stop(
          health.failure().orElse("the server stopped before it was ready") + "; see " + logFile());
    }
    Thread.sleep(millis);
  }

  private <T extends AutoCloseable> T keep(T part) {
    parts.push(part);
    return part;
  }

  @Override
  public synchronized void close() {
    health.markStopping();
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LOG.warn("A part did not stop cleanly", e);
      }
    }
  }
}
