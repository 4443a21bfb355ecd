package dev.skillstream.projection;

import dev.skillstream.event.Event;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.TopicScan;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongConsumer;

/** Fills a database that no projector writes to, straight from the events topic. */
final class Replay {
  private final Cluster cluster;
  private final Database target;
  private final LongConsumer progress;
  private long commands;
  private CompletableFuture<?> writing = CompletableFuture.completedFuture(null);

  /** Prepares a replay that reports its running count of commands to {@code progress}. */
  Replay(Cluster cluster, Database target, LongConsumer progress) {
    this.cluster = cluster;
    this.target = target;
    this.progress = progress;
  }

  /** Goes on to exactly these positions, and returns the count so far. */
  long upTo(Map<Integer, Long> positions) {
    if (positions.equals(target.read(Positions::read))) {
      return commands;
    }
    try (TopicScan scan = new TopicScan(cluster, cluster.topics().events())) {
      apply(scan.upTo(positions));
    }
    return commands;
  }

  private void apply(TopicScan scan) {
    Map<Integer, Long> positions = target.read(Positions::read);
    CommandBatch batch = new CommandBatch(cluster.wire());
    ExecutorService writer = Executors.newSingleThreadExecutor(task -> new Thread(task, "replay"));
    try {
      // One batch is written while the next is fetched and decoded.
      scan.from(Map.copyOf(positions))
          .forEachBatch(
              records -> {
                records.forEach(batch::add);
                List<List<Event>> chosen = List.copyOf(batch.commands());
                NavigableMap<Integer, Long> next = new TreeMap<>(batch.nextOffsets());
                batch.applied();
                awaitWritten();
                writing = CompletableFuture.runAsync(() -> write(chosen, positions, next), writer);
                commands += chosen.size();
                progress.accept(commands);
              });
    } finally {
      writer.shutdown();
      awaitWritten();
    }
  }

  private void write(
      List<List<Event>> chosen, Map<Integer, Long> positions, NavigableMap<Integer, Long> next) {
    target.write(
        sql -> {
          Positions.advance(sql, positions, next);
          EventWriter.write(sql, chosen);
          return true;
        });
    positions.putAll(next);
  }

  private void awaitWritten() {
    try {
      writing.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
