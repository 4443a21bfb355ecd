package dev.skillstream.projection;

import dev.skillstream.event.Event;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.TopicScan;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/** Fills a database that no projector writes to, straight from the events topic. */
final class Replay {
  private final Cluster cluster;
  private final Database target;
  private final LongConsumer progress;
  private long commands;

  /** Prepares a replay that reports its running count of commands to {@code progress}. */
  Replay(Cluster cluster, Database target, LongConsumer progress) {
    this.cluster = cluster;
    this.target = target;
    this.progress = progress;
  }

  /** Goes on to exactly these positions, and returns the count so far. Leaves search unindexed. */
  long upTo(Map<Integer, Long> positions) {
    try (TopicScan scan = new TopicScan(cluster, cluster.topics().events())) {
      apply(scan.upTo(positions));
    }
    return commands;
  }

  private void apply(TopicScan scan) {
    Map<Integer, Long> positions = target.read(Positions::read);
    CommandBatch batch = new CommandBatch(cluster.wire());
    scan.from(Map.copyOf(positions))
        .forEachBatch(
            records -> {
              records.forEach(batch::add);
              List<List<Event>> chosen = List.copyOf(batch.commands());
              target.write(
                  sql -> {
                    Positions.advance(sql, positions, batch.nextOffsets());
                    EventWriter.write(sql, chosen);
                    return true;
                  });
              positions.putAll(batch.nextOffsets());
              batch.applied();
              commands += chosen.size();
              progress.accept(commands);
            });
  }
}
