package dev.skillstream.projection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.skillstream.event.ContentErased;
import dev.skillstream.event.Event;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Purges;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A vacuum counts as done only when no file of the database holds what was purged. */
class VacuumTest {
  private final Log log = new Log("vault");
  private final String marker = Person.unique("secret");
  private final String owner = Person.unique("owner").replace("-", "");
  private final String analyst = Person.unique("analyst").replace("-", "");

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void itWaitsForAnotherRolesReaderAndThenFinishesByItself(Dialect dialect) throws Exception {
    boolean sqlite = dialect == Dialect.SQLITE;
    String url = sqlite ? "jdbc:sqlite:" + folder.resolve("tables.db") : databaseWithRoles();
    Callable<List<Path>> holding =
        () -> Folders.holding(sqlite ? folder : Workspace.postgres().filesOf(url), "", marker);
    AtomicInteger attempts = new AtomicInteger();
    try (Database database =
            sqlite
                ? Database.sqlite(folder.resolve("tables.db"))
                : Database.postgres(as(owner, url));
        Vacuum vacuum = new Vacuum(database, () -> attempts.incrementAndGet() > 0)) {
      vacuum.start();
      write(database, log.write("leaky", marker, marker.getBytes(UTF_8)));
      write(database, log.write("leaky", "Mended", new byte[0]));
      try (Connection reader = DriverManager.getConnection(as(analyst, url));
          Statement sql = reader.createStatement()) {
        reader.setAutoCommit(false);
        if (!sqlite) {
          reader.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        }
        sql.executeQuery("SELECT COUNT(*) FROM vault").next();
        write(
            database,
            log.command(
                new ContentErased("leaky", Contents.hash(marker.getBytes(UTF_8)), 1),
                Purges.ofFieldsBefore("leaky", 2)));
        // The second attempt from now begins when a whole one has seen the purge.
        int before = attempts.get();
        await().atMost(Duration.ofMinutes(1)).until(() -> attempts.get() >= before + 2);
        assertThat(Vacuum.isDue(database)).isTrue();
        assertThat(holding.call()).isNotEmpty();
        write(database, log.write("not-held-up", "", new byte[0]));
      }
      await().atMost(Duration.ofMinutes(1)).until(() -> !Vacuum.isDue(database));
      assertThat(holding.call()).isEmpty();
    }
  }

  @Test
  void aTimeLimitOfTheRoleDoesNotCancelItAndAnEmptiedTableKeepsNoSamples() throws Exception {
    String url = databaseWithRoles();
    try (Database database = Database.postgres(as(owner, url));
        Connection root = DriverManager.getConnection(url);
        Statement sql = root.createStatement()) {
      for (int n = 0; n < 3; n++) {
        write(database, log.write("s" + n, marker, marker.getBytes(UTF_8)));
      }
      sql.execute("ANALYZE; DELETE FROM content; DELETE FROM skill; DELETE FROM skill_version");
      String samples =
          "SELECT COUNT(*) FROM pg_stats WHERE most_common_vals::text LIKE '%" + marker + "%'";
      assertThat(database.<Long>read(own -> own.number(samples))).isPositive();
      database.write(
          own -> {
            Vacuum.request(own);
            return true;
          });
      sql.execute("ALTER ROLE " + owner + " SET statement_timeout = 1");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                Vacuum.runNow(database);
                return !Vacuum.isDue(database);
              });
      assertThat(database.<Long>read(own -> own.number(samples))).isZero();
      assertThat(database.<Long>read(own -> own.number("SELECT COUNT(*) FROM skill"))).isZero();
    }
  }

  @Test
  void aRewriteThatWouldFillTheDiskIsNotBegunAndFailuresAreTriedEverMoreRarely() {
    RewriteRoom room = new RewriteRoom(folder, folder);
    room.require(Limits.MIB);
    assertThatThrownBy(() -> room.require(folder.toFile().getUsableSpace() * 3 / 4))
        .hasMessageContaining("MiB on the disk of " + folder);
    assertThat(
            IntStream.of(1, 2, 3, 1_000)
                .mapToLong(failures -> Vacuum.pauseAfter(failures).toSeconds()))
        .containsExactly(3L, 6L, 12L, 768L);
  }

  private String databaseWithRoles() throws IOException, SQLException {
    String url = Workspace.postgres().newDatabase();
    try (Connection setUp = DriverManager.getConnection(url);
        Statement sql = setUp.createStatement()) {
      sql.execute("CREATE ROLE " + owner + " LOGIN");
      sql.execute("CREATE ROLE " + analyst + " LOGIN IN ROLE pg_read_all_data");
      sql.execute("ALTER DATABASE " + setUp.getCatalog() + " OWNER TO " + owner);
    }
    return url;
  }

  private static void write(Database database, List<Event> command) {
    database.write(
        sql -> {
          EventWriter.write(sql, List.of(command));
          return true;
        });
  }

  private static String as(String role, String url) {
    return url.replaceFirst("user=\\w+", "user=" + role);
  }
}
