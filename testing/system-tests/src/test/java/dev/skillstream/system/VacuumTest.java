package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A purge says that it is done only when no file of the database holds the text. */
class VacuumTest {
  @TempDir Path work;

  @ParameterizedTest
  @EnumSource(Backend.class)
  void aPurgeWaitsForAnotherRolesReaderAndThenFinishesByItself(Backend kind) throws Exception {
    boolean sqlite = kind == Backend.SQLITE;
    String url =
        sqlite
            ? "jdbc:sqlite:" + work.resolve("data/tables.db")
            : Workspace.postgres().newDatabase();
    String owner = Person.unique("owner").replace("-", "");
    String analyst = Person.unique("analyst").replace("-", "");
    if (!sqlite) {
      try (Connection setUp = DriverManager.getConnection(url);
          Statement sql = setUp.createStatement()) {
        sql.execute(
            "CREATE ROLE "
                + owner
                + " LOGIN; CREATE ROLE "
                + analyst
                + " LOGIN; GRANT pg_read_all_data TO "
                + analyst
                + "; ALTER DATABASE "
                + setUp.getCatalog()
                + " OWNER TO "
                + owner);
      }
    }
    try (Served server =
        Served.start(
                work,
                Map.of(),
                sqlite ? new String[0] : new String[] {"--database", as(owner, url)})
            .awaitReady()) {
      CliUser me = CliUser.addedBy(server.admin());
      String marker = Person.unique("secret");
      me.skill("leaky", marker, "description", marker);
      me.update("leaky", "skillMarkdown", "Mended", "description", "Mended");
      Callable<List<Path>> holding =
          () -> {
            if (sqlite) {
              return Folders.holding(server.data(), "tables.db", marker);
            }
            try (Connection root = DriverManager.getConnection(url);
                Statement sql = root.createStatement()) {
              sql.execute("CHECKPOINT");
            }
            return Folders.holding(Workspace.WORK.resolve("postgres"), "/base/", marker);
          };
      try (Connection reader = DriverManager.getConnection(as(analyst, url));
          Statement sql = reader.createStatement()) {
        reader.setAutoCommit(false);
        if (!sqlite) {
          reader.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        }
        sql.executeQuery("SELECT COUNT(*) FROM vault").next();
        assertThat(me.cli("purge", "leaky", "--yes").ok().out()).contains("is pending");
        me.skill("not-held-up", "");
      }
      await()
          .atMost(Duration.ofMinutes(1))
          .ignoreExceptions()
          .until(() -> holding.call().isEmpty());
      assertThat(me.cli("purge", "leaky", "--yes", "--json").json().required("pending").asBoolean())
          .isFalse();
    }
  }

  private static String as(String role, String url) {
    return url.replaceFirst("user=\\w+", "user=" + role);
  }
}
