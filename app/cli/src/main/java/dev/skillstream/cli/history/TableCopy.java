package dev.skillstream.cli.history;

import dev.skillstream.counting.UsageTables;
import dev.skillstream.derive.Deriver;
import dev.skillstream.derive.GraphOutput;
import dev.skillstream.event.Event;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.GraphDetails;
import dev.skillstream.graph.GraphEntry;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.named.NameIndex;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.projection.PrivateCopy;
import dev.skillstream.projection.ReferenceWriter;
import dev.skillstream.query.Tables;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Refused;
import dev.skillstream.streams.Entries;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Times;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Builds the tables in a SQLite file. No other client command needs a database driver. */
final class TableCopy {
  private TableCopy() {}

  /**
   * Returns the number of commands that were replayed.
   *
   * @param actors names by user id, for users whose own events the caller may not read
   */
  static long write(Path file, Iterator<Event> events, Map<String, String> actors)
      throws IOException {
    long commands = PrivateCopy.write(file, events, TableCopy::deriveReferences);
    try (Database copy = Database.sqlite(file)) {
      NameIndex.fill(copy);
      copy.write(
          sql -> {
            actors.forEach(
                (id, name) ->
                    sql.update(
                        "INSERT INTO app_user (id, name, folded_name, email, is_admin,"
                            + " personal_vault_id, created_at) SELECT ?, ?, ?, '', 0, '', '' WHERE"
                            + " EXISTS (SELECT 1 FROM command_log WHERE actor = ?) ON CONFLICT DO"
                            + " NOTHING",
                        id,
                        name,
                        name.toLowerCase(Locale.ROOT),
                        id));
            return true;
          });
    }
    return commands;
  }

  /** Copies the usage totals, which no event holds, up to the day of {@code until}. */
  static void addUsage(Path file, Api api, @Nullable String vault, @Nullable Instant until) {
    try (Database copy = Database.sqlite(file)) {
      api.forEachPage(
          Address.of("usage", "totals").with("vault", vault),
          UsageMessages.MAX_PAGE,
          UsageMessages.DailyTotal.class,
          totals ->
              copy.write(
                  sql -> {
                    new UsageTables(sql)
                        .add(
                            totals.stream()
                                .filter(
                                    total ->
                                        until == null
                                            || total.day().compareTo(Times.day(until)) <= 0)
                                .toList());
                    return true;
                  }));
    } catch (Refused refused) {
      // An earlier server has no such route, and no totals.
      if (refused.status() != 404) {
        throw refused;
      }
    }
  }

  /** Does what the graph stream and its projector do, with a temporary table as the state. */
  private static void deriveReferences(Sql sql, List<List<Event>> commands) {
    sql.update(
        "CREATE TEMP TABLE IF NOT EXISTS graph_state (key TEXT PRIMARY KEY, value BLOB) WITHOUT"
            + " ROWID");
    Deriver deriver =
        new Deriver(
            new TemporaryState(sql),
            new Tables(sql).skills()::content,
            new RecentScans(),
            new GraphOutput() {
              @Override
              public void entry(
                  String vaultId, String key, @Nullable GraphEntry entry, GraphDetails details) {}

              @Override
              public void change(GraphChange change, GraphDetails details) {
                ReferenceWriter.write(sql, List.of(change));
              }
            });
    commands.forEach(command -> deriver.apply(command, event -> 0));
  }

  private record TemporaryState(Sql sql) implements Entries {
    @SuppressWarnings("ArrayRecordComponent") // Passed on once, never compared.
    private record Row(String key, byte[] value) {}

    @Override
    public byte @Nullable [] get(String key) {
      return sql.first(byte[].class, "SELECT value FROM graph_state WHERE key = ?", key);
    }

    @Override
    public void put(String key, byte @Nullable [] value) {
      if (value == null) {
        sql.update("DELETE FROM graph_state WHERE key = ?", key);
      } else {
        sql.update("REPLACE INTO graph_state (key, value) VALUES (?, ?)", key, value);
      }
    }

    @Override
    public void scan(String prefix, BiPredicate<String, byte[]> visitor) {
      sql.scan(
          Row.class,
          row -> visitor.test(row.key, row.value),
          "SELECT key, value FROM graph_state WHERE key >= ? AND key < ? ORDER BY key",
          prefix,
          prefix + "~");
    }
  }
}
