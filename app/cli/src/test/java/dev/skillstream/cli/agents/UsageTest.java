package dev.skillstream.cli.agents;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.counting.UsageCounter;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Credentials;
import dev.skillstream.remote.UsageQueue;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.usage.SkillUsed;
import dev.skillstream.wire.UsageKind;
import dev.skillstream.wire.UsageLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Uses that are reported from a user's machine, and the answers that come of them. */
@ParameterizedClass
@EnumSource(CliServer.class)
class UsageTest {
  private final CliServer server;
  private final CliUser me;
  @TempDir Path project;

  UsageTest(CliServer server) {
    this.server = server;
    me = server.newUser();
  }

  @Test
  void aHookReportsTheInstalledVersionAndTheAuthorSeesWhoIsBehind() throws Exception {
    String vault = me.newVault();
    me.skill("deploy", "One", "vaultId", vault);
    me.skill("idle", "", "vaultId", vault);
    CliUser mate = server.newUser();
    me.admit(mate, vault, "member");
    mate.enable(vault);
    mate.cli("install", "deploy", "--agent", "claude", "--project", project).ok();
    mate.cli("install", "--project", project).ok();
    me.update("deploy", "skillMarkdown", "Two");
    me.cli("sync", "--agent", "claude").ok();
    Map<String, String> readOnly = new HashMap<>(mate.environment());
    readOnly.put(
        "SKILLSTREAM_TOKEN",
        mate.cli("token", "create", "--read-only", "--json").json().path("token").asText());

    hook(
        readOnly,
        object(
            "cwd",
            Files.createDirectories(project.resolve("src/deep")).toString(),
            "tool_input",
            object("skill", "deploy", "args", "x")));
    Files.delete(project.resolve(".claude/skills/deploy/.skillstream.json"));
    hook(
        readOnly,
        object("cwd", project.toString(), "command_name", "deploy", "prompt", "/deploy now"));
    // The user's own copy comes before the project's.
    hook(me.environment(), call("deploy"));
    for (String other : List.of("unknown", "plugin:deploy", "../skills/deploy", "")) {
      hook(readOnly, call(other));
    }
    Stream.of(
            "",
            "null",
            "[]",
            "{\"tool_input\": 3}",
            "{\"cwd\": \"\\u0000\", \"command_name\": \"deploy\"}")
        .forEach(input -> hook(readOnly, input));
    Folders.write(
        mate.home(), ".claude/skills/deploy/SKILL.md", "The user's own, and not from the store");
    hook(readOnly, call("deploy"));

    JsonNode items = mate.cli("usage", "--vault", vault, "--json").json().path("items");
    assertThat(cells(items, "slug", "uses", "installs", "people"))
        .containsExactly("deploy 3 1 2", "idle 0 0 0");
    assertThat(items.valueStream().map(item -> item.path("lastUsed").isNull()))
        .containsExactly(false, true);
    assertThat(
            cells(
                me.cli("usage", "deploy", "--json").json().path("versions"),
                "version",
                "uses",
                "people"))
        .containsExactly("2 1 1", "1 2 1");
    assertThat(me.cli("usage", "deploy").ok().out())
        .containsPattern("v1 +2 +1 +1 ")
        .contains("####");
    assertThat(server.newUser().cli("usage", "--json").ok().out()).doesNotContain("deploy");
    me.cli("usage", "--since", "soon").failsWith(2, "--since must be");
  }

  @Test
  void usesWaitWhileTheyAreRefusedAndHoldNothingOfTheCall() throws Exception {
    me.skill("deploy", "");
    me.cli("install", "deploy", "--agent", "claude", "--project", project).ok();
    Map<String, String> refused = new HashMap<>(me.environment());
    refused.put("SKILLSTREAM_TOKEN", "ended");

    hook(refused, call("deploy").put("prompt", "private words"));
    Path waiting = queue().get(0);
    assertThat(Files.readString(waiting)).doesNotContain("private", project.toString(), "deploy");
    for (int n = 0; n < UsageLimits.BATCH; n++) {
      String id = UUID.randomUUID().toString();
      Files.writeString(
          waiting.resolveSibling("1000000000000-" + id),
          Files.readString(waiting).replaceFirst("\"id\":\"[^\"]*", "\"id\":\"" + id));
    }
    Files.writeString(waiting, "{\"id\": ");
    hook(refused, call("deploy"));
    assertThat(queue()).as("a whole batch, less the damaged use").hasSize(UsageLimits.BATCH - 1);
    hook(me.environment(), call("unknown"));

    assertThat(queue()).isEmpty();
    assertThat(me.cli("usage", "deploy", "--json").json().at("/items/0/uses").asInt())
        .isEqualTo(UsageLimits.BATCH - 1);
  }

  @Test
  void aWaitingUseIsLeftToTheTokenThatMadeIt() throws Exception {
    String skill = me.skill("deploy", "");
    Api api = new Api(new Credentials(me.http().url(), me.http().token()));
    Map<String, String> stranger = new HashMap<>(me.environment());
    stranger.put("SKILLSTREAM_TOKEN", server.newUser().http().token());
    me.cli("install", "deploy", "--agent", "claude", "--project", project).ok();
    hook(me.environment(), call("deploy"));
    UsageQueue queue;
    try (Stream<Path> servers = Files.list(me.home().resolve(".local/state/skillstream/usage"))) {
      queue = new UsageQueue(servers.findAny().orElseThrow(), api);
    }
    for (int age : List.of(0, 8)) {
      queue.add(
          new UsageMessages.ReportedUse(
              UUID.randomUUID().toString(), skill, 1, daysAgo(age), null, UsageKind.INVOKED));
    }

    assertThat(CliUser.run(stranger, "", "usage").err())
        .contains("the server dropped 1 use that")
        .doesNotContain("will be counted");
    assertThat(queue()).hasSize(1);
    assertThat(me.cli("usage").ok().err()).contains("1 use had been waiting");
    assertThat(me.cli("usage", "deploy", "--json").json().at("/items/0/uses").asInt()).isEqualTo(2);
  }

  @Test
  void aBatchCountsEachUseOnceDropsWhatIsNotTheCallersAndIsLimited() {
    String mine = me.skill("mine", "");
    String foreign = server.newUser().skill("foreign", "");
    List<JsonNode> uses =
        List.of(
            use("1", mine),
            use("2", "personal/mine"),
            use("1", "mine"),
            use("3", foreign),
            use("4", UUID.randomUUID().toString()),
            use("5", mine).put("version", 2),
            use("6", mine).put("time", "31d"));

    for (int time = 0; time < 2; time++) {
      assertThat(send(me, uses).ok()).isEqualTo(object("accepted", 3, "dropped", 4));
    }
    assertThat(me.http().get("/skills/mine/usage").at("/items/0/uses").asInt()).isEqualTo(2);
    assertThat(send(me, List.of(use("7", mine).put("prompt", "p"))).text())
        .contains("uses.0.prompt is not a known field");

    List<JsonNode> full = Collections.nCopies(UsageLimits.BATCH, use("8", foreign));
    assertThat(Stream.generate(() -> send(me, full).status()).limit(30).toList())
        .endsWith(200, 429);
    assertThat(send(server.newUser(), full).status()).isEqualTo(200);
  }

  @Test
  void warningsSayWhomAChangeReaches() {
    me.skill("base", "");
    me.skill("top", "Use the `base` skill.");
    assertThat(CliUser.run(me.environment(), "n\n", "delete", "base").err()).doesNotContain("used");
    send(me, List.of(use("1", "base"), use("2", "top"), use("3", "top"))).ok();

    String reach =
        "base was used 1 time by 1 person since .*; 1 skill that refers to it was used 2 times";
    assertThat(CliUser.run(me.environment(), "n\n", "delete", "base").err()).containsPattern(reach);
    assertThat(me.cli("deprecate", "base", "--dry-run").ok().err()).containsPattern(reach);
    me.delete("base");
    assertThat(send(me, List.of(use("4", "base"))).ok().path("accepted").asInt()).isOne();
  }

  @Test
  void theReportListsWhatIsUnusedAndNeededByNothingThatIsUsed() {
    String vault = me.newVault();
    Map<String, String> ids = new HashMap<>();
    Map.of(
            "used",
            "Use the `step` skill.",
            "step",
            "Use the `deep` skill.",
            "deep",
            "",
            "idle",
            "Use the `only-idle` skill.",
            "only-idle",
            "Use the `idle` skill.",
            "lent",
            "",
            "once",
            "")
        .forEach((slug, text) -> ids.put(slug, me.skill(slug, text, "vaultId", vault)));
    CliUser other = server.newUser();
    CliUser member = server.newUser();
    me.admit(other, vault, "admin");
    me.admit(member, vault, "member");
    String hidden = other.newVault();
    other.http().rest("PUT", "/vaults/" + hidden + "/uses/" + vault, null).ok();
    other.skill("theirs", "Use the `lent` skill.", "vaultId", hidden);
    server
        .store()
        .database()
        .write(
            sql ->
                sql.update(
                    "UPDATE skill SET created_at = ? WHERE vault_id IN (?*)",
                    daysAgo(200),
                    List.of(vault, hidden)));
    me.skill("young", "", "vaultId", vault);
    usedOnce(vault, ids.get("used"), 89);
    assertThat(me.cli("report", "--vault", vault, "--json").json().has("unused")).isFalse();

    usedOnce(vault, ids.get("once"), 91);
    assertThat(unused(me, vault)).containsExactly("idle", "once", "only-idle");
    assertThat(me.cli("report", "--vault", vault, "--strict").ok().out())
        .containsPattern("unused +once: no use in 90 days.*last used");
    // Nothing tells a member of the other vault, and its own members cannot know without figures.
    assertThat(unused(member, vault)).contains("lent");
    assertThat(unused(other, vault)).doesNotContain("lent");
    usedOnce(hidden, other.http().get("/skills/theirs").path("id").asText(), 95);
    assertThat(unused(other, vault)).contains("lent");
    assertThat(unused(me, vault)).doesNotContain("lent");
  }

  @Test
  void listsGoOnPastTheirPages() {
    String vault = me.newVault();
    List<String> skills =
        Stream.of("a", "b", "c").map(slug -> me.skill(slug, "", "vaultId", vault)).toList();
    skills.forEach(skill -> IntStream.of(1, 2, 40).forEach(days -> usedOnce(vault, skill, days)));
    usedOnce(me.personalVault(), me.skill("d", ""), 1);

    assertThat(paged("/usage?limit=2&vault=" + vault, "uses")).containsExactly("2", "2", "2");
    assertThat(paged("/usage?limit=2&since=50d&vault=" + vault, "uses"))
        .containsExactly("3", "3", "3");
    assertThat(paged("/usage/totals?limit=2&vault=" + vault, "skillId", "day"))
        .hasSize(9)
        .doesNotHaveDuplicates();
    assertThat(me.http().rest("GET", "/usage/totals?cursor=x", null).status()).isEqualTo(400);
  }

  @Test
  void aMirroredSkillHasTheDatesAndAuthorsOfItsCommits() throws Exception {
    GitRepo repository = new GitRepo(project);
    repository.commit(
        "Add",
        "skills/base/SKILL.md",
        GitRepo.skill("base", "b", ""),
        "skills/gone/SKILL.md",
        GitRepo.skill("gone", "g", ""),
        "skills/top/SKILL.md",
        GitRepo.skill("top", "t", "Use the `base` skill and the `gone` skill."));
    repository.commit("Edit", "skills/base/SKILL.md", GitRepo.skill("base", "b", "More"));
    String vault = me.newVault();
    me.cli("import", project, "--git", "--vault", vault).ok();
    me.delete("gone");
    me.cli("rename", "base", "ground", "--yes").ok();
    me.cli("deprecate", "ground").ok();
    send(me, List.of(use("1", "top"))).ok();
    me.cli("report", "--vault", vault).ok();

    assertThat(
            server
                .store()
                .rows(
                    """
                    SELECT slug, substr(created_at, 1, 10), created_by, changed_by, main_author, dependents, uses, broken_references, deprecated
                    FROM skill_overview WHERE vault_id = ? ORDER BY slug
                    """,
                    vault))
        .containsExactly(
            "ground 2026-03-01 Test Author %1$s %1$s 1 0 0 1".formatted(me.name()),
            "top 2026-03-01 Test Author Test Author Test Author 0 1 1 0");
    assertThat(
            server
                .store()
                .rows(
                    "SELECT changed_at FROM skill_overview WHERE vault_id = ? AND slug = 'top'",
                    vault))
        .containsExactly("2026-03-01T12:00:00.000Z");
  }

  private List<String> paged(String path, String... fields) {
    List<String> rows = new ArrayList<>();
    for (JsonNode page = me.http().get(path);
        ;
        page = me.http().get(path + "&cursor=" + page.path("nextCursor").asText())) {
      rows.addAll(cells(page.path("items"), fields));
      if (!page.path("nextCursor").isTextual()) {
        return rows;
      }
    }
  }

  private static List<String> unused(CliUser reader, String vault) {
    return Person.texts(
        reader.cli("report", "--vault", vault, "--json").json().path("unused"), "/slug");
  }

  /** Counts a use as it was counted on that day. */
  private void usedOnce(String vault, String skill, int days) {
    SkillUsed use =
        new SkillUsed(
            UUID.randomUUID().toString(), vault, skill, 1, daysAgo(days), null, null, "invoked");
    assertThat(
            server
                .store()
                .database()
                .<Integer>write(sql -> new UsageCounter(sql, use.getTime()).count(List.of(use))))
        .isZero();
  }

  private static Instant daysAgo(int days) {
    return Instant.now().minus(Duration.ofDays(days));
  }

  private List<Path> queue() throws IOException {
    try (Stream<Path> files = Files.walk(me.home().resolve(".local/state/skillstream/usage"))) {
      return files.filter(Files::isRegularFile).toList();
    }
  }

  private ObjectNode call(String skill) {
    return object("cwd", project.toString(), "tool_input", object("skill", skill));
  }

  private static void hook(Map<String, String> environment, Object input) {
    assertThat(CliUser.run(environment, input.toString(), "usage", "record"))
        .isEqualTo(new CliUser.Run(0, "", ""));
  }

  private static ObjectNode use(String id, String skill) {
    return object("id", id, "skill", skill, "how", "invoked");
  }

  private static Http.Answer send(CliUser user, List<? extends JsonNode> uses) {
    return user.http().rest("POST", "/usage", object("uses", uses));
  }

  private static List<String> cells(JsonNode items, String... fields) {
    return items
        .valueStream()
        .map(
            item ->
                Stream.of(fields)
                    .map(field -> item.path(field).asText())
                    .collect(Collectors.joining(" ")))
        .toList();
  }
}
