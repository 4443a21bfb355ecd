package dev.skillstream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.folder.AgentNames;
import dev.skillstream.testbed.Http;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What agents' own tools and documents expect. */
class AgentHostsTest {
  private final Person me = Backend.SQLITE.newUser();
  @TempDir Path work;

  private List<String> slugs(String vault) {
    return Person.texts(me.http().get("/skills?vault=" + vault).path("items"), "/slug");
  }

  @Test
  void aPluginMarketplaceImportsWholeAlsoCommitByCommit() throws IOException {
    GitRepo repo = new GitRepo(work);
    repo.commit(
        "One",
        ".claude-plugin/marketplace.json",
        "{}",
        "plugins/web/skills/review/SKILL.md",
        "---\n"
            + "name: review\n"
            + "---\n"
            + "# Review\n\n"
            + "Reads a diff\n"
            + "with care.\n\n"
            + "Run ${CLAUDE_PLUGIN_ROOT}/x.sh\n");
    repo.commit("Two", "plugins/api/skills/review/SKILL.md", GitRepo.skill("review", "api", ""));
    assertThat(me.cli("import", work).ok().err())
        .contains("CLAUDE_PLUGIN_ROOT is set only inside a plugin", "the first paragraph is used");
    assertThat(slugs("personal")).containsExactlyInAnyOrder("api-review", "web-review");
    assertThat(me.http().get("/skills/web-review").path("description").asText())
        .isEqualTo("Reads a diff with care.");
    assertThat(me.cli("import", work).ok().out()).contains("2 unchanged");
    String team = me.newVault();
    me.cli("import", work, "--git", "--vault", team).ok();
    assertThat(slugs(team)).containsExactlyInAnyOrder("api-review", "web-review");
  }

  @Test
  void claudesOwnFolderIsNeitherReadNorWritten() throws IOException {
    Folders.write(
        work,
        ".claude/skills/mine/SKILL.md",
        Folders.page("mine", ""),
        ".claude/skills/synced/theirs/SKILL.md",
        Folders.page("theirs", ""));
    assertThat(me.cli("import", work.resolve(".claude/skills")).ok().err())
        .contains("claude.ai account");
    assertThat(slugs("personal")).containsExactly("mine");
    assertThat(
            AgentNames.of(List.of(new AgentNames.Candidate("id", "personal", "synced")), Set.of()))
        .containsEntry("id", "personal-synced");
  }

  @Test
  void aSharedVaultDoesNotOfferAnInternalSkillThatNoOtherNeeds() {
    JsonNode internal = Http.object("metadata", Http.object("internal", true));
    me.skill("hidden", "", "frontmatter", internal);
    me.skill("open", Person.mention(me.skill("needed", "", "frontmatter", internal)));
    assertThat(
            me.served(
                me.cli("share", "create", "--vault", "personal", "--json")
                    .json()
                    .path("url")
                    .asText()))
        .containsExactlyInAnyOrder("open", "needed");
  }

  @Test
  void aPageFitsTheSmallestHostAndSavingAsksForApproval() {
    me.skill("long", "语".repeat(7_000));
    List<String> pages =
        IntStream.rangeClosed(1, 3)
            .mapToObj(
                page ->
                    Person.tool(me.http(), "read_skill", Http.object("skill", "long", "page", page))
                        .at("/content/0/text")
                        .asText())
            .toList();
    assertThat(pages).allMatch(page -> page.getBytes(UTF_8).length < 10_000);
    assertThat(String.join("", pages).replaceAll("[^语]", "")).hasSize(7_000);
    assertThat(
            rpc("tools/list", Http.object())
                .path("tools")
                .valueStream()
                .filter(tool -> !tool.at("/annotations/readOnlyHint").asBoolean()))
        .singleElement()
        .matches(tool -> tool.at("/annotations/destructiveHint").asBoolean());
  }

  @Test
  void aSkillThatIsTooLargeToListCanStillBeGot() {
    me.skill(
        "many",
        "",
        "resources",
        IntStream.range(0, 513)
            .mapToObj(n -> Http.object("path", n + ".txt", "content", ""))
            .toList());
    assertThat(rpc("skills/list", Http.object()).path("skills").toString())
        .doesNotContain("personal/many");
    assertThat(
            rpc("skills/get", Http.object("uri", "skill://personal/many/SKILL.md"))
                .at("/skill/resources"))
        .hasSize(514);
  }

  private JsonNode rpc(String method, JsonNode parameters) {
    return me.http()
        .send(
            "POST",
            "/mcp",
            Http.object("jsonrpc", "2.0", "id", 1, "method", method, "params", parameters),
            "Accept",
            "application/json, text/event-stream")
        .ok()
        .required("result");
  }
}
