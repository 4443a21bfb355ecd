package dev.skillstream.cli.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skillstream.catalog.InProcessStore;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.http.ServedStore;
import dev.skillstream.tables.Dialect;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Person;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A purge says that it is done only when no file of the database holds the text. */
class PendingPurgeTest {
  @Test
  void aPurgeThatAReaderHoldsUpIsPendingAndThenFinishesByItself() throws Exception {
    try (ServedStore server =
        ServedStore.start(
            new InProcessStore(Dialect.SQLITE, Duration.ofSeconds(1)), CliServer.SQLITE::routes)) {
      CliUser me = CliUser.addedBy(server.admin());
      String marker = Person.unique("secret");
      me.skill("leaky", marker, "description", marker);
      me.update("leaky", "skillMarkdown", "Mended", "description", "Mended");
      try (Connection reader = server.store().connect();
          Statement sql = reader.createStatement()) {
        reader.setAutoCommit(false);
        sql.executeQuery("SELECT COUNT(*) FROM vault").next();
        assertThat(me.cli("purge", "leaky", "--yes").ok().out()).contains("is pending");
        me.skill("not-held-up", "");
      }
      await().atMost(Duration.ofMinutes(1)).until(server.store().catalog().purges()::isVacuumed);
      assertThat(Folders.holding(server.store().folder(), "tables.db", marker)).isEmpty();
      assertThat(me.cli("purge", "leaky", "--yes", "--json").json().required("pending").asBoolean())
          .isFalse();
    }
  }
}
