package dev.skillstream.benchmark;

import com.google.errorprone.annotations.FormatMethod;
import com.google.errorprone.annotations.FormatString;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.graph.GraphEntry;
import dev.skillstream.testbed.Served;
import dev.skillstream.wire.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.utils.Utils;

/**
 * Measures the graph stream, and what it costs the writes: {@code GraphBenchmark FOLDER SKILLS}.
 * With {@code -Dbenchmark.against=DIR}, the installation there takes turns with this one. With 0
 * skills it measures only the writes.
 */
public final class GraphBenchmark {
  private static final int CLIENTS = 64;
  private static final int TURNS = 5;
  private static final int NAMING = 10_000;

  private GraphBenchmark() {}

  /** A server, with a vault of 1,000 skills. */
  private record Side(Served server, SkillstreamClient client, Workloads vault)
      implements AutoCloseable {
    static Side start(Path installed, Path folder, RandomTexts texts) throws Exception {
      Served server = Served.start(installed.resolve("skillstream"), folder).awaitReady();
      SkillstreamClient client =
          new SkillstreamClient(Cluster.at(server.kafka()), Duration.ofMinutes(5));
      Workloads vault = new Workloads("small", server.admin(), client, texts);
      vault.fill(1_000, "");
      return new Side(server, client, vault);
    }

    @Override
    public void close() {
      client.close();
      server.close();
    }
  }

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Utils.delete(folder.toFile());
    RandomTexts texts = new RandomTexts();
    String against = System.getProperty("benchmark.against", "");
    int skills = Integer.parseInt(arguments[1]);
    try (Side ours = Side.start(Served.installed(), folder.resolve("ours"), texts);
        Heads heads = new Heads(Cluster.at(ours.server.kafka()))) {
      if (!against.isEmpty()) {
        try (Side theirs = Side.start(Path.of(against), folder.resolve("theirs"), texts)) {
          compareWrites(ours, theirs, heads);
        }
      }
      heads.await(ours.vault.vaultId, ours.vault.sequence());
      report(
          "From a write's answer to its record on graph, idle",
          "median %.0f ms",
          median(40, () -> lag(ours.vault, heads, ours.vault::update)));
      if (skills > 0) {
        growth(
            ours, new Workloads("large", ours.server.admin(), ours.client, texts), skills, heads);
      }
    }
    Utils.delete(folder.toFile());
  }

  /**
   * Each server finishes its background work before the other's turn: the graph, and both indexes.
   */
  private static void compareWrites(Side ours, Side theirs, Heads heads) throws Exception {
    Map<String, Function<Workloads, Callable<?>>> loads = new LinkedHashMap<>();
    loads.put("Updates", vault -> () -> vault.patch(false, false));
    loads.put("Updates with return=minimal", vault -> () -> vault.patch(false, true));
    loads.put("Updates that change no link", vault -> () -> vault.patch(true, false));
    for (Side side : List.of(ours, theirs)) {
      Measurement.ofClients(CLIENTS, 25, () -> side.vault.patch(false, false));
    }
    heads.await(ours.vault.vaultId, ours.vault.sequence());
    for (Map.Entry<String, Function<Workloads, Callable<?>>> load : loads.entrySet()) {
      double[][] rates = new double[2][TURNS];
      double[] catchingUp = new double[TURNS];
      for (int turn = 0; turn < TURNS; turn++) {
        rates[0][turn] =
            Measurement.ofClients(CLIENTS, 6, load.getValue().apply(ours.vault)).perSecond();
        ours.vault.update();
        catchingUp[turn] = millis(() -> heads.await(ours.vault.vaultId, ours.vault.sequence()));
        ours.vault.search(2);
        ours.vault.namedBacklinks();
        rates[1][turn] =
            Measurement.ofClients(CLIENTS, 6, load.getValue().apply(theirs.vault)).perSecond();
        theirs.vault.search(2);
        theirs.vault.namedBacklinks();
      }
      report(
          load.getKey() + ", 64 clients",
          "%,.0f/s against %,.0f/s: %.2f times; on graph %.1f s after the last",
          median(rates[0]),
          median(rates[1]),
          median(rates[0]) / median(rates[1]),
          median(catchingUp) / 1_000);
    }
  }

  private static void growth(Side side, Workloads large, int skills, Heads heads) throws Exception {
    large.fill(1, "");
    large.fill(NAMING + 1, "Ask the `hub` skill.");
    large.fill(skills, "");
    heads.await(large.vaultId, large.sequence());
    org.awaitility.Awaitility.await()
        .atMost(Duration.ofMinutes(20))
        .ignoreExceptions()
        .until(() -> large.search(2).length + large.namedBacklinks().length > 0);
    double[][] creates = new double[2][30];
    for (int turn = 0; turn < creates[0].length; turn++) {
      creates[0][turn] = untilOnGraph(side.vault, heads);
      creates[1][turn] = untilOnGraph(large, heads);
    }
    report(
        "A create until it is on graph, %,d skills against 1,000".formatted(skills),
        "%.0f ms against %.0f ms: %.2f times",
        median(creates[1]),
        median(creates[0]),
        median(creates[1]) / median(creates[0]));

    Measurement usual = Measurement.ofClients(1, 3, side.vault::update);
    double[][] renames = new double[3][TURNS];
    for (int turn = 0; turn < TURNS; turn++) {
      String slug = turn % 2 == 0 ? "hub" : "former-hub";
      FutureTask<Double> renaming =
          new FutureTask<>(
              () ->
                  millis(
                      () ->
                          heads.await(large.vaultId, large.setSlug(large.skillIds.get(0), slug))));
      new Thread(renaming, "rename").start();
      List<Double> beside = new ArrayList<>();
      // The tables take the rows in after the topic has them, so the writes go on for a while.
      for (int after = 0; after < 50; after += renaming.isDone() ? 1 : 0) {
        beside.add(millis(side.vault::update));
      }
      renames[0][turn] = renaming.get();
      renames[1][turn] = median(beside.stream().mapToDouble(Double::doubleValue).toArray());
      renames[2][turn] = Collections.max(beside);
    }
    report(
        "Renaming a skill that 10,000 texts name",
        "on graph after %.0f ms; another vault's writes: median %.0f ms, slowest %.0f ms, usually"
            + " %.0f ms",
        median(renames[0]),
        median(renames[1]),
        median(renames[2]),
        usual.median());
  }

  private static double untilOnGraph(Workloads vault, Heads heads) throws Exception {
    long next = vault.sequence() + 1;
    return millis(
        () -> {
          vault.create();
          return heads.await(vault.vaultId, next);
        });
  }

  private static double lag(Workloads vault, Heads heads, Callable<?> write) throws Exception {
    long next = vault.sequence() + 1;
    Thread.sleep(ThreadLocalRandom.current().nextInt(200));
    write.call();
    return millis(() -> heads.await(vault.vaultId, next));
  }

  /** Reads the vaults' heads from the graph topic, only while something is waited for. */
  private static final class Heads implements AutoCloseable {
    private final Cluster cluster;
    private final KafkaConsumer<String, byte[]> consumer;
    private final Map<String, Long> sequences = new HashMap<>();

    Heads(Cluster cluster) {
      this.cluster = cluster;
      consumer = cluster.consumer(Map.of("max.poll.records", 20_000));
      consumer.assign(Cluster.partitionsOf(cluster.topics().graph(), consumer));
    }

    boolean await(String vaultId, long sequence) {
      while (sequences.getOrDefault(vaultId, 0L) < sequence) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
          if (record.key().endsWith("/head")) {
            GraphEntry head = cluster.wire().decode(record.value(), GraphEntry.class);
            sequences.put(head.getVaultId(), head.getSequence());
          }
        }
      }
      return true;
    }

    @Override
    public void close() {
      consumer.close();
    }
  }

  private static double millis(Callable<?> work) throws Exception {
    long start = System.nanoTime();
    work.call();
    return (System.nanoTime() - start) / 1e6;
  }

  private static double median(int count, Callable<Double> sample) throws Exception {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = sample.call();
    }
    return median(values);
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  @FormatMethod
  private static void report(String what, @FormatString String format, Object... values) {
    System.out.printf("%-60s %s%n", what, String.format(Locale.ROOT, format, values));
  }
}
