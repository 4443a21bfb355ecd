package dev.skillstream.cli.history;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.wire.Limits;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class UndoTest {

  private final CliUser me = CliServer.SQLITE.newUser();

  @Test
  void aRenameIsOneRowAndOneUndoPutsEveryTextBack() {
    String text = "Use the `cro` skill, then run /cro.\r\n\r\n## Skills\r\n### Cro\r\n";
    me.skill("cro", "# CRO", "header", "---\nname: 'cro'  # short\ndescription: About it\n---\n");
    me.skill("ads", text);
    me.skill("seo", "See the `cro` skill.");
    me.cli("rename", "cro", "conversion", "--yes").ok();
    assertThat(me.cli("activity").ok().out().lines().findFirst().orElseThrow())
        .startsWith("5 ")
        .endsWith("renamed cro to conversion, and 3 references in 2 skills");
    assertThat(texts(me.cli("activity", "--json").json(), "/action"))
        .containsExactly("updated", "updated", "updated", "created", "created", "created");

    assertThat(me.cli("undo", "--dry-run").ok().out())
        .contains(
            "--- a/seo/SKILL.md",
            "-See the `conversion` skill.",
            "+See the `cro` skill.",
            "+name: 'cro'  # short");
    assertThat(me.cli("undo").exitCode()).isNotZero();
    assertThat(summaries(me, "personal")).hasSize(4);

    assertThat(me.cli("undo", "--yes").ok().out())
        .contains("undid command 5 of personal", "skillstream undo 6");
    assertThat(me.http().get("/skills/ads").path("originalMarkdown").asText()).isEqualTo(text);
    assertThat(me.http().get("/skills/cro").path("header").asText())
        .contains("name: 'cro'  # short");
    JsonNode rows = me.cli("activity", "--json", "--by-command").json();
    assertThat(rows.at("/0/summary").asText())
        .isEqualTo("undid 5: renamed conversion to cro, and 3 references in 2 skills");
    assertThat(rows.at("/1/undoneBy").asInt()).isEqualTo(6);
  }

  @Test
  void whatChangedSinceOrWasPurgedIsNamedAndNothingIsWritten() {
    me.skill("api", "one");
    me.update("api", "skillMarkdown", "two");
    me.update("api", "skillMarkdown", "three");
    me.cli("undo", 3, "--yes").failsWith(1, "have changed since: api");
    me.cli("undo", 4, "--yes").ok();
    me.cli("undo", 3, "--yes").ok();
    me.cli("undo", 3, "--yes").failsWith(1, "have changed since: api");
    me.cli("purge", "api", "--yes").ok();
    me.cli("undo", "--yes").failsWith(1, "a purge has erased what it would put back in api");
    me.cli("undo", 7, "--yes").failsWith(1, "never undone");
    me.cli("undo", 99, "--yes").failsWith(1, "has no command 99");
    assertThat(summaries(me, "personal").get(0)).isEqualTo("purged past versions of api");

    String first = me.skill("notes", "first");
    me.delete(first);
    me.cli("restore", first).ok();
    me.update(first, "skillMarkdown", "second");
    me.delete(first);
    me.cli("undo", 9, "--yes").failsWith(1, "have changed since: notes");
    me.skill("notes", "a namesake");
    me.cli("undo", 12, "--yes").failsWith(1, "slug \"notes\" is taken");
  }

  @Test
  void itTakesTheCallersOwnLatestInAnyVaultLeavesAccessAloneAndIsAppliedOnceForAKey() {
    CliUser colleague = CliServer.SQLITE.newUser();
    String team = me.newVault();
    me.admit(colleague, team, "admin");
    me.skill("older", "");
    me.skill("mine", "", "vaultId", team);
    colleague.skill("theirs", "", "vaultId", team);
    me.admit(colleague, team, "member");
    assertThat(colleague.http().rest("POST", "/undo?dryRun=true&vault=" + team, object()).status())
        .isEqualTo(403);

    JsonNode first = me.http().rest("POST", "/undo", object(), "Idempotency-Key", "k").ok();
    JsonNode retry = me.http().rest("POST", "/undo", object(), "Idempotency-Key", "k").ok();
    assertThat(retry).isEqualTo(first);
    assertThat(first.at("/undone/summary").asText()).isEqualTo("created mine");
    assertThat(texts(me.http().get("/skills?vault=" + team).path("items"), "/slug"))
        .containsExactly("theirs");
    assertThat(colleague.http().rest("PATCH", "/skills/theirs", object("name", "x")).status())
        .isEqualTo(403);
  }

  @Test
  void ofUndosAndAnEditThatRaceNoneOverwritesAnother() {
    me.skill("api", "one");
    for (int round = 0; round < 10; round++) {
      String edit = "edit " + round;
      me.update("api", "skillMarkdown", "mistake " + round);
      long sequence = me.http().get("/vaults/personal/commands").at("/items/0/sequence").asLong();
      List<CompletableFuture<Integer>> undos =
          Stream.generate(
                  () ->
                      CompletableFuture.supplyAsync(
                          () ->
                              me.http()
                                  .rest("POST", "/undo", object("sequence", sequence))
                                  .status(),
                          task -> new Thread(task).start()))
              .limit(2)
              .toList();
      me.update("api", "skillMarkdown", edit);
      assertThat(undos.stream().map(CompletableFuture::join).filter(status -> status != 409))
          .isIn(List.of(), List.of(200));
      assertThat(me.http().get("/skills/api").path("originalMarkdown").asText()).isEqualTo(edit);
    }
  }

  @Test
  void aCommandOfTheMostChangesIsUndoneInOne() {
    me.submit(
        "personal",
        IntStream.range(0, Limits.COMMAND_CHANGES)
            .mapToObj(
                n ->
                    object(
                        "type",
                        "SkillCreated",
                        "slug",
                        "s" + n,
                        "name",
                        "n",
                        "description",
                        "d",
                        "markdown",
                        ""))
            .toArray(JsonNode[]::new));
    me.http().rest("POST", "/undo", object()).ok();
    assertThat(summaries(me, "personal"))
        .containsExactly(
            "undid 2: deleted s0, s1, s10 and 2,497 more", "created s0, s1, s10 and 2,497 more");
  }

  @ParameterizedTest
  @EnumSource(CliServer.class)
  void anotherTeamsLinkComesBackAndNobodyLearnsWhatTheyMayNotRead(CliServer server) {
    CliUser platform = server.newUser();
    CliUser team = server.newUser();
    CliUser intern = server.newUser();
    String shared = platform.newVault();
    String own = team.newVault();
    platform.admit(team, shared, "member");
    team.admit(intern, own, "admin");
    String deploy = platform.skill("old-deploy", "", "vaultId", shared);
    String app = team.skill("release-app", "", "vaultId", own);
    team.http()
        .rest(
            "POST",
            "/links",
            object("sourceId", app, "targetId", deploy, "kind", "depends_on", "note", "hush"))
        .ok();
    long linked = team.http().get("/vaults/" + own + "/commands").at("/items/0/sequence").asLong();

    platform.delete(deploy);
    CliUser.Run undo = platform.cli("undo", "--yes").ok();
    assertThat(texts(team.http().get("/skills/" + app + "/links").path("items"), "/note"))
        .containsExactly("hush");
    assertThat(
            undo.out()
                + undo.err()
                + platform.cli("activity", "--all", "--vault", shared).ok().out())
        .doesNotContain("release-app", "hush", app, own);
    assertThat(summaries(team, own))
        .hasSize(4)
        .satisfies(
            rows -> {
              assertThat(rows.get(0))
                  .startsWith("brought back the link from release-app to team-")
                  .endsWith("/old-deploy (depends_on)");
              assertThat(rows.get(1)).startsWith("ended the link from release-app");
            });
    assertThat(summaries(intern, own)).containsExactly("created release-app");
    intern
        .cli("undo", linked, "--vault", own, "--yes")
        .failsWith(1, "no change to a skill or a link");

    intern.delete(app);
    undo = intern.cli("undo", "--yes").ok();
    assertThat(undo.out() + undo.err()).doesNotContain("old-deploy", "hush", deploy);
    assertThat(team.linkTargets(app)).containsExactly(deploy);

    team.cli("undo", linked, "--vault", own, "--yes").ok();
    assertThat(team.cli("undo", "--yes").ok().out())
        .contains("+release-app -> team-", "/old-deploy [depends_on] hush");
    assertThat(summaries(team, own).get(0))
        .matches("undid \\d+: added the link from release-app .*");

    platform.delete(deploy);
    platform.http().rest("DELETE", "/vaults/" + shared + "/members/" + team.name(), null);
    platform.cli("restore", deploy).ok();
    platform.admit(team, shared, "member");
    assertThat(team.linkTargets(app)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(CliServer.class)
  void pagesOfAnySizeHoldEachCommandOnce(CliServer server) {
    CliUser owner = server.newUser();
    String team = owner.newVault();
    for (int n = 0; n < 3; n++) {
      owner.skill("s" + n, "", "vaultId", team);
      owner.submit(
          team,
          Stream.generate(server::newUser)
              .limit(n + 2)
              .map(user -> object("type", "MemberSet", "userId", user.id(), "role", "MEMBER"))
              .toArray(JsonNode[]::new));
    }
    String route = "/vaults/" + team + "/commands?all=true";
    List<String> whole = texts(owner.http().get(route).path("items"), "/summary");
    assertThat(whole).hasSizeGreaterThanOrEqualTo(6).contains("created s1");
    for (int limit = 1; limit < 5; limit++) {
      List<String> paged = new ArrayList<>();
      for (String cursor = ""; cursor != null; ) {
        JsonNode page =
            owner
                .http()
                .get(route + "&limit=" + limit + (cursor.isEmpty() ? "" : "&cursor=" + cursor));
        paged.addAll(texts(page.path("items"), "/summary"));
        cursor = page.path("nextCursor").textValue();
      }
      assertThat(paged).isEqualTo(whole);
    }
  }

  /**
   * An earlier version left no trace of a severed link in the decider's state, and neither does a
   * removal.
   */
  @ParameterizedTest
  @EnumSource(CliServer.class)
  void linksThatOnlyTheTablesRememberComeBackToo(CliServer server) throws SQLException {
    CliUser user = server.newUser();
    String target = user.skill("target", "");
    List<String> sources =
        List.of(user.skill("near", ""), user.skill("far", "", "vaultId", user.newVault()));
    for (String source : sources) {
      for (String kind : List.of("severed", "removed")) {
        JsonNode link =
            user.http()
                .rest(
                    "POST",
                    "/links",
                    object("sourceId", source, "targetId", target, "kind", kind, "note", "kept"))
                .ok();
        user.http().rest("DELETE", "/links/" + link.path("id").asText(), null).ok();
      }
    }
    user.delete(target);
    try (Connection tables = server.store().connect();
        PreparedStatement cause =
            tables.prepareStatement(
                "UPDATE link_change SET cause = 'target_deleted' WHERE target_id = ? AND kind ="
                    + " 'severed' AND action = 'removed'");
        PreparedStatement time =
            tables.prepareStatement(
                "UPDATE ended_link SET ended_at = (SELECT MAX(time) FROM skill_version WHERE"
                    + " skill_id = target_skill_id) WHERE target_skill_id = ?")) {
      for (PreparedStatement update : List.of(cause, time)) {
        update.setString(1, target);
        assertThat(update.executeUpdate()).isPositive();
      }
    }
    user.cli("restore", target).ok();
    for (String source : sources) {
      assertThat(
              user.http()
                  .get("/skills/" + source + "/links")
                  .path("items")
                  .valueStream()
                  .map(link -> link.path("kind").asText() + " " + link.path("note").asText()))
          .containsExactly("severed kept");
    }
  }

  private static List<String> summaries(CliUser user, String vault) {
    return texts(user.http().get("/vaults/" + vault + "/commands").path("items"), "/summary");
  }
}
