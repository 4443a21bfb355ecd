package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.command.UserDisabledSet;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** While the tables are far behind the log, nobody gets what the log has since taken from them. */
class StaleTablesDrill {
  private static final Topics APART = new Topics("apart.");

  @TempDir Path work;

  private final Map<String, Supplier<Http.Answer>> ended = new LinkedHashMap<>();
  private CliUser admin;

  @ParameterizedTest
  @EnumSource(Backend.class)
  void duringARebuildAndAfterARestore(Backend kind) throws Exception {
    try (Deployment store = Deployment.start(kind, work)) {
      Served server = store.served();
      setScene(server.admin());
      admin.cli("backup", work.resolve("backup")).ok();
      server.process().stop();
      Files.deleteIfExists(server.data().resolve("tables.db"));
      try (Served rebuilding = server.again(Map.of(), options(kind))) {
        pollUntilReady(rebuilding);
        rebuilding.process().stop();
      }
      Files.move(server.data(), work.resolve("old-data"));
      try (Served restored =
          server.again(
              Map.of("SKILLSTREAM_RESTORE", work.resolve("backup").toString()), options(kind))) {
        pollUntilReady(restored);
      }
    }
  }

  @Test
  void inAnApiProcessWhoseProjectorIsAwayOrWhoseTablesGoBack() throws Exception {
    String url = Workspace.postgres().newDatabase();
    try (Served streams = part("stream", url).awaitReady();
        Served projector = part("projector", url);
        Served api = part("api", url).awaitReady()) {
      assertThat(streams.isReady()).isTrue();
      setScene(api.admin());
      Person member = Person.addedBy(admin.http());
      projector.awaitReady().process().stop();
      try (SkillstreamClient producer =
          new SkillstreamClient(
              new Cluster(Backend.SQLITE.cluster().properties(), APART, Wire.builtIn()))) {
        producer
            .submit(
                new CommandBuilder(Reserved.DIRECTORY, Reserved.SYSTEM_ACTOR)
                    .add(new UserDisabledSet(member.id(), true)))
            .join();
      }
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> member.http().rest("GET", "/me", null).status() == 503);
      ended.put("a disabled user", () -> member.http().rest("GET", "/me", null));
      assertEveryRouteSaysSo();

      try (Connection sql = DriverManager.getConnection(url)) {
        sql.createStatement().execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public");
      }
      projector.process().restart();
      pollUntilReady(api);
    }
  }

  private Served part(String role, String url) throws IOException {
    return Served.start(
        work.resolve(role),
        Map.of(),
        "--role",
        role,
        "--bootstrap-servers",
        Backend.SQLITE.served().kafka(),
        "--topic-prefix",
        APART.prefix(),
        "--database",
        url);
  }

  private static String[] options(Backend kind) throws Exception {
    return kind == Backend.SQLITE
        ? new String[0]
        : new String[] {"--database", Workspace.postgres().newDatabase()};
  }

  /** Gives access, then writes a long history, and only then takes the access away. */
  private void setScene(Http http) throws IOException {
    admin = new CliUser("", Person.unique("admin"), http);
    String vault = admin.newVault();
    String skill = admin.skill("leaky", "SECRET", "vaultId", vault);
    Person member = Person.addedBy(http);
    admin.admit(member, vault, "member");
    JsonNode token = http.rest("POST", "/tokens", null).ok();
    JsonNode link = http.rest("POST", "/shares", object("skill", skill)).ok();
    for (int round = 0; round < 8; round++) {
      String slug = "bulk-" + round;
      admin.delete(
          admin.skill(
              slug,
              "",
              "vaultId",
              vault,
              "resources",
              IntStream.range(0, 1_000)
                  .mapToObj(n -> object("path", n + ".csv", "content", slug + n))
                  .toList()));
    }
    admin.skill("late", "", "vaultId", vault);
    http.rest("DELETE", "/tokens/" + token.path("id").asText(), null).ok();
    http.rest("DELETE", "/vaults/" + vault + "/members/" + member.id(), null).ok();
    http.rest("DELETE", "/shares/" + link.path("id").asText(), null).ok();
    admin.update(skill, "skillMarkdown", "clean");
    admin.submit(vault, object("type", "SkillPurged", "skillId", skill));
    admin.cli("sync", "--to", work.resolve("synced")).ok();
    ended.put("a removed member", () -> member.http().rest("GET", "/skills/" + skill, null));
    ended.put(
        "a revoked token", () -> http.as(token.path("token").asText()).rest("GET", "/me", null));
    ended.put(
        "a revoked link",
        () -> http.as(null).send("GET", URI.create(link.path("url").asText()).getPath(), null));
    ended.put("a purged text", () -> http.rest("GET", "/skills/" + skill + "?version=1", null));
  }

  private void pollUntilReady(Served server) throws IOException {
    Set<Integer> statuses = new TreeSet<>();
    await()
        .atMost(Duration.ofMinutes(3))
        .pollInterval(Duration.ofMillis(25))
        .ignoreException(UncheckedIOException.class)
        .until(
            () -> {
              boolean ready = server.isReady();
              ended.forEach(
                  (what, request) -> {
                    int status = request.get().status();
                    assertThat(status).as(what).isNotEqualTo(200);
                    statuses.add(status);
                  });
              return ready;
            });
    assertThat(statuses).contains(503, 401, 404, 410);
    assertThat(admin.cli("sync", "--to", work.resolve("synced")).ok().out())
        .doesNotContain("removed");
  }

  private void assertEveryRouteSaysSo() throws IOException {
    Http http = admin.http();
    assertThat(
            List.of(
                http.rest("GET", "/skills", null),
                http.rest("GET", "/link-deltas", null),
                http.rest("POST", "/vaults", object("slug", "more")),
                http.query("me", "{}"),
                http.as(null).query("skills.count", "{}"),
                http.send("POST", "/mcp", object()),
                http.send("GET", "/", null),
                ended.get("a revoked link").get()))
        .allSatisfy(
            answer -> {
              assertThat(answer.status()).isEqualTo(503);
              assertThat(answer.header("Retry-After")).isNotEmpty();
              assertThat(answer.text()).containsPattern("catching up .* \\d+%");
            });
    Map<String, String> installed = Folders.read(work.resolve("synced"));
    assertThat(admin.cli("sync", "--to", work.resolve("synced")).exitCode()).isOne();
    assertThat(Folders.read(work.resolve("synced"))).isNotEmpty().isEqualTo(installed);
  }
}
