package dev.skillstream.cli.agents;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.folder.AgentNames;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What agents' own tools and documents expect. */
class AgentHostsTest {
  private final CliUser me = CliServer.SQLITE.newUser();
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
    assertThat(slugs(team)).containsExactlyInAnyOrder("api-review", "review");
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
}
