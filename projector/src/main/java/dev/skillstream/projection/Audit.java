package dev.skillstream.projection;

import dev.skillstream.tables.Database;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Cluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Replays the log into a scratch database and holds the live tables against it. A rebuild then
 * switches them to the replayed rows in one transaction, so grants and views on them stay.
 */
public record Audit(Cluster cluster, Database live, Path scratchFolder) {
  private static final int MAX_EXAMPLES = 20;

  /**
   * What a comparison found.
   *
   * @param examples the first differences, each with its table and key
   */
  public record Report(long commands, long differences, List<String> examples) {}

  /** Compares, and changes nothing. */
  public Report check(LongConsumer progress) {
    return withReplay(progress, compare -> compare.apply(null));
  }

  /** Reads go on throughout. Writes reach the tables late while rows are being switched. */
  public Report rebuild(LongConsumer progress) {
    return withReplay(
        progress,
        compare ->
            live.write(
                sql -> {
                  Positions.hold(sql);
                  return compare.apply(sql);
                }));
  }

  private Report withReplay(
      LongConsumer progress, Function<Function<@Nullable Sql, Report>, Report> use) {
    try {
      Path folder = Files.createTempDirectory(Files.createDirectories(scratchFolder), "replay");
      try (Database fresh = Database.scratch(folder.resolve("tables.db"))) {
        Replay replay = new Replay(cluster, fresh, progress);
        // The long first pass holds nothing; the second covers what was written meanwhile.
        replay.upTo(live.read(Positions::read));
        return use.apply(
            mender ->
                live.read(
                    actual -> {
                      long commands = replay.upTo(Positions.read(actual));
                      return fresh.read(expected -> compare(actual, expected, mender, commands));
                    }));
      } finally {
        Utils.delete(folder.toFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Report compare(Sql actual, Sql expected, @Nullable Sql mender, long commands) {
    AtomicLong count = new AtomicLong();
    List<String> examples = new ArrayList<>();
    for (TableDiff table : TableDiff.ALL) {
      table.compare(
          actual,
          expected,
          (key, have, want) -> {
            if (count.incrementAndGet() <= MAX_EXAMPLES) {
              String fault =
                  have == null
                      ? " is missing"
                      : want == null ? " is not in the log" : " differs from the log";
              examples.add(table.table() + " " + Arrays.toString(key) + fault);
            }
            if (mender != null) {
              table.mend(mender, key, want);
            }
          });
    }
    return new Report(commands, count.get(), examples);
  }
}
