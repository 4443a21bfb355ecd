package dev.skillstream.review;

import static dev.skillstream.testbed.Folders.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.Ignored;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SkillCollectionTest {
  @TempDir Path root;

  private List<String> findings() throws IOException {
    return PullRequest.brief(new SkillCollection(root, Ignored.NOTHING).findings());
  }

  @Test
  void agentsAndManifestsAreCheckedAndDrawnWithoutGit() throws IOException {
    Folders.write(
        root,
        "skills/log-triage/SKILL.md",
        page("log-triage", "[It](../on-call/SKILL.md#never)"),
        "skills/on-call/SKILL.md",
        page("on-call", "Run the `/ops:page-me` skill."),
        ".claude-plugin/plugin.json",
        "{\"name\": \"ops\",\n\"skills\": [\"./skills/on-call\", \"./skills/gone\"]}",
        "commands/page-me.md",
        "Page me.",
        "agents/responder.md",
        "---\nskills: log-triage, no-such\n---\n");

    assertThat(findings())
        .containsExactly(
            "note missing-heading skills/log-triage/SKILL.md:5",
            "note dead-link .claude-plugin/plugin.json:2",
            "note dangling-name agents/responder.md:2");
    assertThat(new SkillCollection(root, Ignored.NOTHING).references())
        .extracting(Reference::source, Reference::target)
        .containsExactly(
            tuple("skills/log-triage", "skills/on-call"),
            tuple(".claude-plugin/plugin.json", "skills/on-call"),
            tuple("agents/responder.md", "skills/log-triage"));
  }

  @Test
  void aSkillAboveOthersSaysThatTheyAreItsFiles() throws IOException {
    Folders.write(root, "all/SKILL.md", page("all", ""), "all/one/SKILL.md", page("one", ""));

    assertThat(findings()).containsExactly("skipped inner-skills all/SKILL.md");
  }

  @Test
  void anAuthorInGitIsToldToWriteAnOrdinaryLink() throws IOException {
    new GitRepo(root).commit("Start", "one/SKILL.md", page("one", ""), "one/references/a b.md", "");

    assertThat(new SkillCollection(root, Ignored.NOTHING).findings())
        .extracting(Finding::fix)
        .containsExactly("add a link such as [a b.md](references/a%20b.md) in SKILL.md");
  }
}
