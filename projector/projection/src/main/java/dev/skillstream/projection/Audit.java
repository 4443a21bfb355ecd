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
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Replays the log into a scratch database and holds the live tables against it. A rebuild then
 * mends the rows that differ in place, so grants and views on the tables stay.
 */
public record Audit(Cluster cluster, Database live, Path scratchFolder) {
  private static final int MAX_EXAMPLES = 20;
  private static final int MENDED_BY_KEY = 10_000;
  private static final int ROUNDS_BY_KEY = 3;

  /**
   * What a comparison found.
   *
   * @param examples the first differences, each with its table and key
   */
  public record Report(long commands, long differences, List<String> examples) {}

  private record Row(TableDiff table, List<@Nullable Object> key) {}

  /** Compares, and changes nothing. */
  public Report check(LongConsumer progress) {
    return withReplay(progress, run -> run.compare(null));
  }

  /**
   * Reads go on throughout. Writes wait only while rows are being mended, unless so many differ
   * that the whole comparison is repeated for that.
   */
  public Report rebuild(LongConsumer progress) {
    return withReplay(
        progress,
        run -> {
          Report first = run.compare(null);
          Report last = first;
          // A wrong row may be copied into a newer one before it is mended, hence the further
          // looks.
          for (int round = 0; last.differences > 0; round++) {
            if (last.differences > MENDED_BY_KEY || round == ROUNDS_BY_KEY) {
              run.holdingWrites(run::compare);
              break;
            }
            run.holdingWrites(run::mendByKey);
            last = run.compare(null);
          }
          return first;
        });
  }

  private record Run(Database live, Database fresh, Replay replay, List<Row> differing) {
    /** Compares one snapshot, and notes the first rows that differ. */
    Report compare(@Nullable Sql mender) {
      differing.clear();
      OptionalLong equal =
          mender == null
              ? new DigestCheck(live, fresh, replay).commandsIfEqual()
              : OptionalLong.empty();
      if (equal.isPresent()) {
        return new Report(equal.getAsLong(), 0, List.of());
      }
      // The long first pass holds nothing; the second covers what was written meanwhile.
      replay.upTo(live.read(Positions::read));
      return live.read(
          actual -> {
            long commands = replay.upTo(Positions.read(actual));
            return fresh.read(expected -> compare(actual, expected, mender, commands));
          });
    }

    private Report compare(Sql actual, Sql expected, @Nullable Sql mender, long commands) {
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
              } else if (differing.size() < MENDED_BY_KEY) {
                differing.add(new Row(table, Arrays.asList(key)));
              }
            });
      }
      return new Report(commands, count.get(), examples);
    }

    void mendByKey(Sql mender) {
      replay.upTo(Positions.read(mender));
      fresh.read(
          expected -> {
            differing.forEach(
                row ->
                    row.table.mend(
                        mender, row.key.toArray(), row.table.find(expected, row.key.toArray())));
            return true;
          });
    }

    void holdingWrites(Consumer<Sql> work) {
      replay.upTo(live.read(Positions::read));
      live.write(
          sql -> {
            Positions.hold(sql);
            work.accept(sql);
            return true;
          });
    }
  }

  private Report withReplay(LongConsumer progress, Function<Run, Report> use) {
    try {
      Path folder = Files.createTempDirectory(Files.createDirectories(scratchFolder), "replay");
      try (Database fresh = Database.scratch(folder.resolve("tables.db"))) {
        return use.apply(
            new Run(live, fresh, new Replay(cluster, fresh, progress), new ArrayList<>()));
      } finally {
        Utils.delete(folder.toFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
