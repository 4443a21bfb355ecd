package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skillstream.cli.CliUser;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.MadeUp;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.wire.TopicScan;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** It reads every topic, table and file of a store and restores its backup, so it has its own. */
class RefusedSecretTest {
  private static final String REFUSED = MadeUp.token("refused");
  private static final String PURGED = MadeUp.token("purged");
  private static final String OVER_KAFKA = MadeUp.token("kafka");

  /** What is stored on purpose, to show that the search would find a leak. */
  private static final String STORED = MadeUp.token("stored");

  private static final String LARGE = "x ".repeat(300_000);

  @TempDir Path work;
  @AutoClose private Deployment store;

  @ParameterizedTest
  @EnumSource
  void aRefusedSecretIsNowhereAndAPurgedOneIsInNoBackup(Backend backend) throws Exception {
    store = Deployment.start(backend, work.resolve("first"));
    CliUser me = store.admin();
    String id =
        me.skill("pay", "Clean", "resources", List.of(object("path", "a.txt", "content", "A")));
    me.update("pay", "description", PURGED, "skillMarkdown", PURGED);
    me.update("pay", "description", "Mended", "skillMarkdown", "Mended");
    String other = me.skill("other", STORED, "vaultId", me.newVault());
    me.cli("purge", "pay", "--versions", "2", "--yes").ok();
    me.cli("vault", "set", "personal", "--secrets", "refuse").ok();

    sendOnEveryPath(me, id, other);
    Outcome outcome = overKafka(me, id);
    assertThat(outcome.getCode()).isEqualTo(ProblemCode.INVALID);
    assertThat(outcome.getProblems())
        .extracting(Problem::getFile, Problem::getLine)
        .containsExactly(tuple("SKILL.md", 2));
    assertThat(me.http().get("/search?q=" + STORED.substring(4)).path("total").asInt()).isOne();

    assertThat(placesOf(STORED))
        .contains("skillstream.commands", "skillstream.events", "table content");
    assertThat(placesOf(REFUSED)).isEmpty();
    assertThat(placesOf(OVER_KAFKA))
        .contains("skillstream.commands")
        .allMatch(place -> place.matches(".*(commands|changelog|/state/|/streams/).*"));
    assertThat(placesOf(PURGED))
        .noneMatch(
            place ->
                place.startsWith("table")
                    || place.contains("tables.db")
                    || place.contains("search"));

    me.cli("check").ok();
    assertThat(me.cli("rebuild").ok().out()).contains("mended 0 differences");
    Path backup = work.resolve("backup");
    me.cli("backup", backup).ok();
    try (InputStream events = new GZIPInputStream(Files.newInputStream(backup))) {
      assertThat(new String(events.readAllBytes(), ISO_8859_1))
          .contains(STORED)
          .doesNotContain(PURGED);
    }
    if (backend == Backend.SQLITE) {
      store.close();
      assertRestores(backup, me, id);
    }
  }

  private void assertRestores(Path backup, CliUser before, String id) throws Exception {
    try (Served server =
        Served.start(work.resolve("second"), Map.of(), "--restore", backup.toString())
            .awaitReady()) {
      CliUser me = new CliUser("", "admin", new Http(server.url(), before.http().token()));
      me.cli("check").ok();
      assertThat(me.http().get("/skills/pay?version=1").path("description").asText())
          .isEqualTo("About it");
      assertThat(me.http().rest("GET", "/skills/pay?version=2", null).status()).isEqualTo(410);
      assertThat(me.cli("purge", id, "--versions", "2", "--yes").ok().out())
          .startsWith("nothing to purge");
      assertThat(me.http().rest("PATCH", "/skills/pay", object("name", REFUSED)).status())
          .isEqualTo(400);
      me.cli("revert", "pay", "--to", "1").ok();
    }
  }

  private void sendOnEveryPath(CliUser me, String id, String other) throws IOException {
    Http http = me.http();
    Path folder =
        Folders.write(
            work.resolve("folder"),
            "SKILL.md",
            Folders.page("new", ""),
            "big.bin",
            "\0" + LARGE + REFUSED);
    assertThat(
            List.of(
                http.rest(
                        "PATCH",
                        "/skills/pay",
                        object("description", REFUSED),
                        "Idempotency-Key",
                        "one")
                    .text(),
                http.rest(
                        "PATCH",
                        "/skills/pay?dryRun=true",
                        object("skillMarkdown", LARGE + REFUSED))
                    .text(),
                http.rest(
                        "POST",
                        "/links",
                        object("sourceId", id, "targetId", other, "note", REFUSED))
                    .text(),
                http.mutate("skills.update", object("id", id, "metadata", object("key", REFUSED)))
                    .text(),
                Person.tool(
                        http,
                        "save_skill",
                        object("skill", "new", "description", "d", "markdown", REFUSED))
                    .toString(),
                me.submit(
                        me.personalVault(),
                        object(
                            "type",
                            "ResourceUpserted",
                            "skillId",
                            id,
                            "path",
                            REFUSED,
                            "content",
                            ""))
                    .toString(),
                me.cli("import", folder).err()))
        .allSatisfy(
            answer ->
                assertThat(answer).contains("which this vault refuses").doesNotContain(REFUSED));
  }

  private Outcome overKafka(CliUser me, String id) throws Exception {
    try (SkillstreamClient client = new SkillstreamClient(store.cluster(), Duration.ofMinutes(1))) {
      return client
          .submit(
              new CommandBuilder(me.personalVault(), me.http().get("/me").path("id").asText())
                  .add(
                      SkillUpdated.newBuilder()
                          .setSkillId(id)
                          .setMarkdown(LARGE + "\n" + OVER_KAFKA)
                          .build()))
          .get();
    }
  }

  /** Topics and tables are read through their clients, since their files may be compressed. */
  private List<String> placesOf(String secret) throws Exception {
    String sought = secret.substring(4);
    List<String> places = new ArrayList<>();
    try (Admin admin = store.cluster().admin()) {
      for (String topic : admin.listTopics().names().get()) {
        try (TopicScan scan = new TopicScan(store.cluster(), topic)) {
          scan.forEach(
              record -> {
                if (record.value() != null
                    && new String(record.value(), ISO_8859_1).contains(sought)) {
                  places.add(topic);
                }
              });
        }
      }
    }
    try (Connection connection = store.connect();
        ResultSet tables =
            connection.getMetaData().getTables(null, null, "%", new String[] {"TABLE"})) {
      while (tables.next()) {
        String table = tables.getString("TABLE_NAME");
        if (holds(connection, table, sought)) {
          places.add("table " + table);
        }
      }
    }
    Path home = work.resolve("first");
    Folders.holding(home, "", sought).forEach(file -> places.add(home.relativize(file).toString()));
    return places;
  }

  private static boolean holds(Connection connection, String table, String sought)
      throws SQLException {
    try (ResultSet rows = connection.createStatement().executeQuery("SELECT * FROM " + table)) {
      while (rows.next()) {
        for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
          Object value = rows.getObject(column);
          if ((value instanceof byte[] bytes
                  ? new String(bytes, ISO_8859_1)
                  : String.valueOf(value))
              .contains(sought)) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
