package dev.skillstream.system;

import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.topologies.FoldedGraph;
import dev.skillstream.wire.Cluster;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The graph topics are derived, so they can be lost, and they must not keep what was purged. */
class GraphTopicsDrill {
  @TempDir Path work;

  @Test
  void theTopicsComeBackAfterADeletionAndARestore() throws Exception {
    Map<String, JsonNode> present;
    String token;
    try (Served server =
        Served.start(work.resolve("first"), Map.of(), "--import", Workspace.CORPUS.toString())
            .awaitReady()) {
      CliUser me = new CliUser("", "admin", server.admin());
      Cluster cluster = Cluster.at(server.kafka());
      token = me.http().token();
      me.skill(
          "leaky",
          "Use the `hunter2` skill, and the `debugging` skill.",
          "name",
          "hunter3",
          "description",
          "hunter4");
      me.update(
          "leaky",
          "skillMarkdown",
          "Use the `code-review` skill.",
          "name",
          "leaky",
          "description",
          "Clean");
      me.cli("purge", "leaky", "--yes").ok();
      // After a restart this text is in no memory, so the rename reads it from the log.
      server.process().kill();
      server.process().restart();
      server.awaitReady();
      me.update("leaky", "slug", "tight");
      FoldedGraph before = FoldedGraph.current(cluster, me.http());
      present = before.present();
      assertThat(before.entries + " " + before.changes).contains("tight").doesNotContain("hunter");
      assertThat(before.story(me.personalVault()))
          .endsWith(
              "- leaky debugging named text_changed", "+ leaky code-review named text_changed");

      for (List<String> lost :
          List.of(
              List.of(cluster.topics().graph()),
              List.of(cluster.topics().graph(), cluster.topics().graphChanges()),
              List.of(cluster.topics().graphChanges()))) {
        try (Admin admin = cluster.admin()) {
          admin.deleteTopics(lost).all().get();
        }
        assertThat(FoldedGraph.current(cluster, me.http()).present()).isEqualTo(present);
      }
      me.cli("rebuild").ok();
      long edges =
          FoldedGraph.of(cluster).changes.stream()
              .mapToLong(change -> change.getAdded().size() + change.getRemoved().size())
              .sum();
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () -> {
                try (Connection sql =
                        DriverManager.getConnection(
                            "jdbc:sqlite:" + server.data().resolve("tables.db"));
                    Statement statement = sql.createStatement()) {
                  assertThat(
                          statement
                              .executeQuery(
                                  "SELECT COUNT(*) FROM reference_history WHERE EXISTS (SELECT 1"
                                      + " FROM reference_position)")
                              .getLong(1))
                      .isEqualTo(edges);
                }
              });
      me.cli("backup", work.resolve("store.backup")).ok();
    }
    try (Served server =
        Served.start(
                work.resolve("second"),
                Map.of(),
                "--restore",
                work.resolve("store.backup").toString(),
                "--partitions",
                "3")
            .awaitReady()) {
      assertThat(
              FoldedGraph.current(Cluster.at(server.kafka()), new Http(server.url(), token))
                  .present())
          .isEqualTo(present);
    }
  }

  @Test
  void thePastOfAVaultOfOver5000SkillsHasItsNamedReferences() {
    CliUser me = Backend.SQLITE.newUser();
    for (int first = 0; first < 5_100; first += 1_700) {
      me.submit(
          me.personalVault(),
          IntStream.range(first, first + 1_700)
              .mapToObj(
                  n ->
                      Http.object(
                          "type",
                          "SkillCreated",
                          "slug",
                          "s-" + n,
                          "name",
                          "n",
                          "description",
                          "d",
                          "markdown",
                          "Use the `s-" + (n + 1) + "` skill."))
              .toArray(JsonNode[]::new));
    }
    String then = me.http().get("/skills/s-5099").path("createdAt").asText();
    me.delete("s-7");
    assertThat(me.http().get("/graph?vault=personal&named=true&at=" + then).path("edges"))
        .hasSize(5_099);
    assertThat(
            texts(
                me.http().get("/skills/s-7/backlinks?named=true&at=" + then).path("items"),
                "/named/sourceSlug"))
        .containsExactly("s-6");
    assertThat(
            me.http().get("/vaults/personal/named-references?limit=1000&at=" + then).path("items"))
        .hasSize(1_000);
  }
}
