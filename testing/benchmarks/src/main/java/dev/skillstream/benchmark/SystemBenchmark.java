package dev.skillstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.FormatMethod;
import com.google.errorprone.annotations.FormatString;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Credentials;
import dev.skillstream.testbed.Served;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/**
 * Prints the figures of docs/performance.md: {@code SystemBenchmark FOLDER SKILLS TEXTS}. With 0
 * skills it measures only the vault of 1,000 skills, and can then measure any release. Needs Linux.
 */
public final class SystemBenchmark {
  private static final int CLIENTS = 64;
  private static final int SUSTAINED_SECONDS = 60;
  private static final int WINDOW = 1_024;
  private static final int PIPELINED = 20_000;
  private static final String AGAINST = ", large vault against 1,000 skills";

  private final Served server;
  private final Cluster cluster;
  private final RandomTexts texts = new RandomTexts();

  private SystemBenchmark(Served server) {
    this.server = server;
    cluster = Cluster.at(server.kafka());
  }

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    org.apache.kafka.common.utils.Utils.delete(folder.toFile());
    int skills = Integer.parseInt(arguments[1]);
    if (skills > 0) {
      ScannerBenchmark.report(Path.of(arguments[2]), SystemBenchmark::report);
    }
    try (Served server = Served.start(folder, Map.of()).awaitReady();
        SkillstreamClient client =
            new SkillstreamClient(Cluster.at(server.kafka()), Duration.ofMinutes(5))) {
      SystemBenchmark benchmark = new SystemBenchmark(server);
      Workloads small = new Workloads("small", server.admin(), client, benchmark.texts);
      benchmark.throughput(small, folder);
      if (skills > 0) {
        benchmark.growth(
            small, new Workloads("large", server.admin(), client, benchmark.texts), skills);
        benchmark.footprint();
        benchmark.restart();
        benchmark.past(
            new Workloads("young", server.admin(), client, benchmark.texts),
            new Workloads("old", server.admin(), client, benchmark.texts));
      }
    }
    org.apache.kafka.common.utils.Utils.delete(folder.toFile());
  }

  private void throughput(Workloads vault, Path folder) throws Exception {
    vault.fill(1_000, "");
    Measurement.ofClients(CLIENTS, 20, () -> vault.update().length + vault.read().length);
    Measurement alone = Measurement.ofClients(1, 5, vault::update);
    Measurement loaded = sustained(vault);
    report("Reads with rendering, 64 clients", Measurement.ofClients(CLIENTS, 5, vault::read));
    report("Backlinks, 64 clients", Measurement.ofClients(CLIENTS, 5, vault::backlinks));
    awaitIndex();
    report("Search, 1,000 skills", Measurement.ofClients(1, 4, () -> vault.search(2)));

    Map<String, Long> before = diskUse();
    long start = System.nanoTime();
    Measurement decided = Measurement.ofPipeline(WINDOW, PIPELINED, vault::updateOverKafka);
    vault.awaitTables();
    double written = PIPELINED / secondsSince(start);
    Map<String, Long> grown = diskUse();
    grown.replaceAll((name, bytes) -> (bytes - before.getOrDefault(name, 0L)) / PIPELINED);
    report("Bytes stored for each update", grown);
    report("Accepted until its delta is read, at half of peak", deltaLatency(vault, written / 2));
    reportIndexLag();
    rebuild(vault);

    try (BareTopology bare = new BareTopology(cluster, folder.resolve("bare"))) {
      Supplier<CompletableFuture<?>> send = () -> bare.send(texts.markdown(vault.skillIds));
      Measurement.ofPipeline(CLIENTS, 5_000, send);
      Measurement floorAlone = Measurement.ofPipeline(1, 300, send);
      Measurement floorLoaded = Measurement.ofPipeline(CLIENTS, 10_000, send);
      Measurement floor = Measurement.ofPipeline(WINDOW, PIPELINED, send);
      report(
          "One update alone",
          "%s; bare %s; %.2f times its median",
          alone,
          floorAlone,
          alone.median() / floorAlone.median());
      report(
          "Updates, sustained, 64 clients",
          "%s; bare %s; %.2f of its rate",
          loaded,
          floorLoaded,
          loaded.perSecond() / floorLoaded.perSecond());
      report(
          "Pipelined, until in the tables",
          "%,.0f/s (decided at %,.0f/s); bare %,.0f/s; %.2f of its rate",
          written,
          decided.perSecond(),
          floor.perSecond(),
          written / floor.perSecond());
    }
  }

  /** The rate counts the time until the graph and the indexes have caught up. */
  private Measurement sustained(Workloads vault) throws Exception {
    awaitGraphAndIndex();
    Measurement load = Measurement.ofClients(CLIENTS, SUSTAINED_SECONDS, vault::update);
    long start = System.nanoTime();
    awaitGraphAndIndex();
    double behind = secondsSince(start);
    report("The graph and the indexes, after a minute of updates", "current after %.1f s", behind);
    return new Measurement(
        load.perSecond() * SUSTAINED_SECONDS / (SUSTAINED_SECONDS + behind),
        load.median(),
        load.p99());
  }

  private void growth(Workloads small, Workloads large, int skills) throws Exception {
    large.fill(1, "");
    String hub = large.skillIds.get(0);
    large.fill(skills / 2 + 1, TargetType.SKILL.token(hub));
    long start = System.nanoTime();
    report(
        "Deleting a much-linked skill",
        "mentions broke in %,d skills; in the tables after %.1f s",
        large.delete(hub),
        secondsSince(start));
    large.fill(skills, "");
    awaitIndex();
    compare("Update" + AGAINST, small::update, large::update);
    compare("Get" + AGAINST, small::read, large::read);
    compare("Backlinks" + AGAINST, small::backlinks, large::backlinks);
    compare("Named backlinks" + AGAINST, small::namedBacklinks, large::namedBacklinks);
    compare("Create" + AGAINST, small::create, large::create);
    report(
        "Updates and reads, 64 clients, large vault",
        Measurement.ofClients(CLIENTS, 15, () -> large.update().length + large.read().length));
    reportIndexLag();
    for (int words : List.of(2, 40)) {
      report(
          "Search for %d words, %,d skills".formatted(words, skills),
          Measurement.ofClients(1, 6, () -> large.search(words)));
    }
    report("Peak resident memory so far", residentPeak());
    report("Differences that check finds", audit("check").path("differences"));
  }

  private void footprint() throws Exception {
    report("Peak resident memory, with the check", residentPeak());
    awaitIndex();
    // Lets compaction and the compilers finish what the load began.
    Thread.sleep(45_000);
    ProcessHandle process = ProcessHandle.of(server.process().pid()).orElseThrow();
    Duration before = process.info().totalCpuDuration().orElseThrow();
    Thread.sleep(30_000);
    report(
        "Idle",
        "%.1f%% of a core",
        process.info().totalCpuDuration().orElseThrow().minus(before).toMillis() / 300.0);
  }

  private void restart() throws Exception {
    server.process().stop();
    long start = System.nanoTime();
    server.process().restart();
    server.awaitReady();
    report("Restart of this store", "ready after %.1f s", secondsSince(start));
  }

  /** With four writes a second beside it. */
  private void rebuild(Workloads vault) throws Exception {
    long start = System.nanoTime();
    FutureTask<Double> rate =
        new FutureTask<>(() -> audit("rebuild").path("commands").asLong() / secondsSince(start));
    new Thread(rate, "rebuild").start();
    double longest = 0;
    while (!rate.isDone()) {
      long before = System.nanoTime();
      vault.updateOverKafka().join();
      vault.awaitTables();
      longest = Math.max(longest, secondsSince(before));
      Thread.sleep(250);
    }
    report("Rebuild", "%,.0f commands/s; the slowest write took %.2f s", rate.get(), longest);
  }

  private void past(Workloads young, Workloads old) throws Exception {
    Instant lately = young.age(1);
    Instant longAgo = old.age(100);
    awaitIndex();
    for (String route : List.of("links", "backlinks", "graph")) {
      compare(
          "Past " + route + ", with 100 times the history",
          () -> young.past(route, lately),
          () -> old.past(route, longAgo));
    }
  }

  /** In turns, so that the machine's moods hit both alike. */
  private static void compare(String what, Callable<?> small, Callable<?> large) throws Exception {
    double smallSum = 0;
    double largeSum = 0;
    for (int turn = 0; turn < 3; turn++) {
      smallSum += Measurement.ofClients(1, 1, small).median();
      largeSum += Measurement.ofClients(1, 1, large).median();
    }
    report(
        what,
        "%.2f ms against %.2f ms: %.2f times",
        largeSum / 3,
        smallSum / 3,
        largeSum / smallSum);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The deltas are what is waited for.
  private Measurement deltaLatency(Workloads vault, double perSecond) {
    int count = (int) (perSecond * 15);
    List<Long> nanos = new ArrayList<>();
    long start = System.nanoTime();
    try (KafkaConsumer<String, byte[]> consumer = cluster.consumer(Map.of())) {
      consumer.assign(Cluster.partitionsOf(cluster.topics().linkDeltas(), consumer));
      consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
      CompletableFuture<Void> sending =
          CompletableFuture.runAsync(
              () -> {
                long first = System.nanoTime();
                for (int sent = 0; sent < count; sent++) {
                  LockSupport.parkNanos(
                      first + (long) (sent * 1e9 / perSecond) - System.nanoTime());
                  vault.updateOverKafka();
                }
              });
      while (nanos.size() < count && !sending.isCompletedExceptionally()) {
        consumer
            .poll(Duration.ofSeconds(1))
            .forEach(
                record ->
                    nanos.add(
                        Duration.between(
                                cluster.wire().decode(record.value(), LinkDelta.class).getTime(),
                                Instant.now())
                            .toNanos()));
      }
      sending.join();
    }
    return Measurement.of(nanos, start);
  }

  private JsonNode audit(String action) throws IOException {
    byte[] lines =
        new Api(new Credentials(server.url(), server.admin().token()))
            .bytes("POST", Address.of("admin", action), null, Map.of());
    return Json.parse(
        new String(lines, UTF_8).lines().reduce((earlier, later) -> later).orElseThrow());
  }

  private void reportIndexLag() {
    long start = System.nanoTime();
    awaitIndex();
    report("The indexes, after that load", "current after %.1f s", secondsSince(start));
  }

  private void awaitIndex() {
    awaitMetrics(text -> !text.contains("\nskillstream_index_current 0"));
  }

  private void awaitGraphAndIndex() {
    awaitIndex();
    awaitMetrics(
        text ->
            !text.contains("\nskillstream_graph_lag ")
                || text.contains("\nskillstream_graph_lag 0.0\n"));
  }

  private void awaitMetrics(Predicate<String> wanted) {
    await()
        .atMost(Duration.ofMinutes(20))
        .pollInterval(Duration.ofMillis(200))
        .until(() -> wanted.test(server.admin().send("GET", "/metrics", null).text()));
  }

  /** The tables, and the topics that grow with every command. */
  private Map<String, Long> diskUse() throws IOException {
    Map<String, Long> sizes =
        new TreeMap<>(Map.of("tables", Files.size(server.data().resolve("tables.db"))));
    for (String topic : List.of("commands", "events", "link-deltas", "outcomes")) {
      try (Stream<Path> files = Files.walk(server.data().resolve("kafka"))) {
        sizes.put(
            topic,
            files
                .filter(file -> file.toString().matches(".*\\." + topic + "-\\d+/\\d+\\.log"))
                .mapToLong(file -> file.toFile().length())
                .sum());
      }
    }
    return sizes;
  }

  private String residentPeak() throws IOException {
    String line =
        Files.readAllLines(Path.of("/proc/" + server.process().pid() + "/status")).stream()
            .filter(entry -> entry.startsWith("VmHWM"))
            .findAny()
            .orElseThrow();
    return Long.parseLong(line.replaceAll("\\D", "")) / Limits.KIB + " MiB";
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }

  @FormatMethod
  private static void report(String what, @FormatString String format, Object... values) {
    report(what, (Object) String.format(Locale.ROOT, format, values));
  }

  private static void report(String what, Object result) {
    System.out.printf("%-52s %s%n", what, result);
  }
}
