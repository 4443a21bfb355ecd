package dev.skillstream.projection;

import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.LoggerFactory;

/** The quick way to learn that SQLite's tables equal a replay. It keeps two cores busy. */
record DigestCheck(Database live, Database fresh, Replay replay) {
  /** The number of commands; empty if some row differs, or this way cannot tell. */
  OptionalLong commandsIfEqual() {
    if (live.dialect() != Dialect.SQLITE) {
      return OptionalLong.empty();
    }
    ExecutorService threads = Executors.newFixedThreadPool(2, task -> new Thread(task, "digest"));
    try {
      CompletableFuture<Map<Integer, Long>> positions = new CompletableFuture<>();
      CompletableFuture<List<String>> actual =
          CompletableFuture.supplyAsync(
              () ->
                  live.read(
                      sql -> {
                        positions.complete(Positions.read(sql));
                        return TableDiff.ALL.stream().map(table -> table.digest(sql)).toList();
                      }),
              threads);
      CompletableFuture.anyOf(positions, actual).join();
      long commands = replay.upTo(positions.join());
      List<CompletableFuture<String>> expected =
          TableDiff.ALL.stream()
              .map(table -> CompletableFuture.supplyAsync(() -> fresh.read(table::digest), threads))
              .toList();
      return expected.stream().map(CompletableFuture::join).toList().equals(actual.join())
          ? OptionalLong.of(commands)
          : OptionalLong.empty();
    } catch (CompletionException e) {
      LoggerFactory.getLogger(DigestCheck.class).warn("Comparing row by row: {}", e.getMessage());
      return OptionalLong.empty();
    } finally {
      threads.shutdownNow();
    }
  }
}
