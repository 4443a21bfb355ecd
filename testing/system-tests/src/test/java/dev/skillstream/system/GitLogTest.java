package dev.skillstream.system;

import static dev.skillstream.testbed.GitRepo.skill;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What a git import leaves in the log, also when it is killed. */
@ParameterizedClass
@EnumSource(Backend.class)
class GitLogTest {
  private final Backend backend;
  private final CliUser me;

  @TempDir Path work;
  private GitRepo repo;

  GitLogTest(Backend backend) {
    this.backend = backend;
    me = backend.newUser();
  }

  @BeforeEach
  void startWithTwoSkills() throws IOException {
    repo = new GitRepo(work.resolve("repo"));
    repo.commit("Begin", "README.md", "No skill yet");
    repo.commit(
        "Add two",
        "skills/alpha/SKILL.md",
        skill("alpha", "a", "[b](../beta/SKILL.md), [n](../beta/notes.md)"),
        "skills/beta/SKILL.md",
        skill("beta", "b", ""),
        "skills/beta/notes.md",
        skill("x", "notes", "").repeat(3));
  }

  private CliUser.Run follow(Object... more) {
    return me.cli(
        Stream.concat(Stream.of("import", repo.root.resolve("skills"), "--git"), Stream.of(more))
            .toArray());
  }

  private String idOf(String slug) {
    return me.http().get("/skills/" + slug).path("id").asText();
  }

  private JsonNode history(String skill) {
    return me.cli("history", skill, "--json").json();
  }

  @Test
  void aCommitIsOneCommandWithItsSourceAndTheRealActor() throws Exception {
    repo.git("mv", "skills/beta", "skills/gamma");
    repo.commit("Rename <b>", "skills/gamma/SKILL.md", skill("gamma", "b", ""));
    assertThat(follow().ok().out())
        .contains("renamed beta -> gamma", "broken alpha/SKILL.md:13 -> beta\n");
    JsonNode first = history("alpha").get(0);
    assertThat(first.path("source"))
        .isEqualTo(
            Http.object(
                "commit",
                repo.commits.get(1),
                "author",
                "Test Author",
                "authoredAt",
                "2026-03-02T12:00:00.000Z",
                "subject",
                "Add two"));
    assertThat(first.path("actorName").asText()).isEqualTo(me.name());
    assertThat(first.path("sequence")).isEqualTo(history("gamma").at("/0/sequence"));
    me.cli("get", "beta").failsWith(1, "renamed to personal/gamma");
    me.cli("get", "beta", "--at", "git:2026-03-02T13:00:00Z").ok();
    assertThat(me.http().get("/skills?vault=personal&at=git:" + repo.commits.get(0)).path("items"))
        .isEmpty();
    me.cli("list", "--at", "git:ffffffff").failsWith(1, "No imported commit");
    assertThat(me.http().send("GET", "/vaults/personal/activity", null).text())
        .contains("Rename &lt;b&gt;");
    me.cli("replay", "--into", work.resolve("copy.db")).ok();
    try (Connection copy = DriverManager.getConnection("jdbc:sqlite:" + work.resolve("copy.db"));
        ResultSet rows =
            copy.createStatement()
                .executeQuery("SELECT group_concat(subject) FROM command_source")) {
      assertThat(rows.getString(1)).isEqualTo("Add two,Rename <b>");
    }
  }

  @Test
  void aPurgeErasesTheAuthorAndTheSubject() throws IOException {
    String secret = Person.unique("secret");
    repo.commit(secret, "skills/beta/SKILL.md", skill("beta", "b", "Oops"));
    repo.commit("Mend", "skills/beta/SKILL.md", skill("beta", "b", ""));
    follow().ok();
    me.submit(me.personalVault(), Http.object("type", "SkillPurged", "skillId", idOf("beta")));
    assertThat(history("beta").toString() + me.cli("replay").ok().out())
        .doesNotContain(secret, "Test Author");
    try (InputStream backup =
        new GZIPInputStream(backend.admin().open("/api/v1/admin/backup").body())) {
      assertThat(new String(backup.readAllBytes(), StandardCharsets.ISO_8859_1).contains(secret))
          .isFalse();
    }
  }

  @Test
  void killedAndThenRunTwiceAtOnceItHasNoGapOrRepeat() throws Exception {
    for (int n = 0; n < 40; n++) {
      repo.commit("Edit " + n, "skills/beta/count.md", "Count " + n);
    }
    Files.createDirectories(me.home());
    Map<String, String> environment = new HashMap<>(me.environment());
    environment.put("SKILLSTREAM_JAVA_OPTS", "-Djava.io.tmpdir=" + work);
    try (Child run =
        new Child(
            List.of(
                Served.installed().resolve("skillstream").toString(),
                "import",
                repo.root.resolve("skills").toString(),
                "--git"),
            environment,
            work.resolve("output"))) {
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofMillis(10))
          .until(
              () -> me.http().rest("GET", "/skills/beta", null).json().path("version").asInt() > 3);
      run.kill();
    }
    CompletableFuture<CliUser.Run> other = CompletableFuture.supplyAsync(this::follow);
    follow().ok();
    other.get().ok();
    assertThat(texts(history("beta"), "/source/commit")).isEqualTo(repo.commits.subList(1, 42));
  }
}
