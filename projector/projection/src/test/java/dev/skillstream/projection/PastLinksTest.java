package dev.skillstream.projection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.event.Event;
import dev.skillstream.query.Moment;
import dev.skillstream.query.StoredLink;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.EmptyTables;
import dev.skillstream.wire.Times;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random links come and go, in one millisecond or years apart, in batches of any size. */
class PastLinksTest {
  private static final List<String> SKILLS = List.of("a", "b", "c");

  private record Edge(String id, String source, String target) {}

  private final Log log = new Log("vault");
  private final List<List<Edge>> afterCommand = new ArrayList<>();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void everyMomentHasTheLinksItHadThen(int seed) {
    try (Database database = written(new Random(seed))) {
      for (int at = 0; at < afterCommand.size(); at++) {
        assertLinks(database, new Moment(Times.text(timeOf(at)), log.vault, at + 1), at);
        if (at + 1 == afterCommand.size() || timeOf(at + 1).isAfter(timeOf(at))) {
          assertLinks(database, Moment.at(timeOf(at)), at);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5})
  void theMigrationFindsTheEndedLinksThatTheProjectorWrites(int seed) throws SQLException {
    List<String> projected;
    try (Database database = written(new Random(seed))) {
      projected = endedLinks(database);
    }
    String url = "jdbc:sqlite:" + folder.resolve("earlier.db");
    EmptyTables.migrateSqlite(url, "4");
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute("ATTACH '" + folder.resolve("tables.db") + "' AS written");
      statement.execute("INSERT INTO link_change SELECT * FROM written.link_change");
    }
    try (Database migrated = Database.sqlite(folder.resolve("earlier.db"))) {
      assertThat(endedLinks(migrated)).hasSizeGreaterThan(20).isEqualTo(projected);
    }
  }

  private Database written(Random random) {
    List<Edge> present = new ArrayList<>();
    Instant time = Instant.EPOCH;
    for (int n = 0; n < 120; n++) {
      boolean add = random.nextInt(present.size() + 1) < 4;
      Edge edge =
          add
              ? new Edge("link" + n, SKILLS.get(random.nextInt(3)), SKILLS.get(random.nextInt(3)))
              : present.remove(random.nextInt(present.size()));
      if (add) {
        present.add(edge);
      }
      time =
          time.plusMillis(random.nextBoolean() ? 0 : 1L << random.nextInt(1 + random.nextInt(40)));
      log.link(add, edge.id, edge.source, edge.target).get(0).setTime(time);
      afterCommand.add(List.copyOf(present));
    }
    Database database = Database.sqlite(folder.resolve("tables.db"));
    for (int from = 0; from < log.commands.size(); ) {
      List<List<Event>> batch =
          log.commands.subList(from, Math.min(log.commands.size(), from + 1 + random.nextInt(12)));
      database.write(
          sql -> {
            EventWriter.write(sql, batch);
            return true;
          });
      from += batch.size();
    }
    return database;
  }

  private Instant timeOf(int command) {
    return log.commands.get(command).get(0).getTime();
  }

  private void assertLinks(Database database, Moment moment, int command) {
    List<Edge> expected = afterCommand.get(command);
    Set<String> vaults = Set.of(log.vault);
    assertThat(edges(database.read(sql -> new Tables(sql, moment).links().fromAny(SKILLS, vaults))))
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(
            edges(
                database.read(sql -> new Tables(sql, moment).links().to("a", vaults, "", "", 99))))
        .containsExactlyInAnyOrderElementsOf(
            expected.stream()
                .filter(edge -> edge.target.equals("a") && !edge.source.equals("a"))
                .toList());
  }

  private static List<Edge> edges(List<StoredLink> links) {
    return links.stream()
        .map(link -> new Edge(link.id(), link.sourceId(), link.targetId()))
        .toList();
  }

  private static List<String> endedLinks(Database database) {
    return database.read(
        sql ->
            sql.list(
                String.class,
                """
                SELECT json_array(source_skill_id, era, ended_at, sequence, event_index, link_index, vault_id,
                  target_skill_id, created_at) FROM ended_link ORDER BY 1
                """));
  }
}
