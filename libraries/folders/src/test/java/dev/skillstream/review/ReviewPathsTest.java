package dev.skillstream.review;

import static dev.skillstream.testbed.Folders.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.folder.Ignored;
import dev.skillstream.testbed.GitRepo;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a change does to the paths in a repository. */
class ReviewPathsTest {
  private PullRequest pull;

  @BeforeEach
  void start(@TempDir Path root) throws IOException {
    pull = new PullRequest(root);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[It](references/guide.md#top)",
        "[It](${CLAUDE_SKILL_DIR}/references/guide.md)",
        "[It]({baseDir}/references/guide.md)",
        "`cat \"$SKILL_DIR\"/references/guide.md`",
        "`${CLAUDE_PLUGIN_ROOT}/skills/alpha/references/guide.md`",
        "Read @references/guide.md first.",
        "See skills/alpha/references/guide.md.",
        "`~/.claude/skills/alpha/references/guide.md`",
        "[references/guide.md](./references/guide.md)",
        "[`guide.md`](references/guide.md)"
      })
  void aPathInAnyFormBreaksOnceAndIsMendedInThatForm(String text) throws IOException {
    pull.plugin(".", "p")
        .skill("skills/alpha", text)
        .file("skills/alpha/references/guide.md", "The guide")
        .commit();
    assertThat(new SkillCollection(pull.repo.root, Ignored.NOTHING).findings()).isEmpty();

    pull.move("skills/alpha/references/guide.md", "skills/alpha/references/manual.md");

    assertThat(pull.findings())
        .filteredOn(finding -> !finding.contains("unmentioned"))
        .containsExactly("error broken-path skills/alpha/SKILL.md:13");
    assertThat(pull.fix()).isEmpty();
    assertThat(pull.textOf("skills/alpha")).isEqualTo(text.replace("guide", "manual"));
  }

  @Test
  void everyPlaceOfAFileIsMendedInOneRun() throws IOException {
    String text =
        "Run `scripts/a.py`, and again `scripts/a.py`.\n\n```sh\npython scripts/a.py\n```";
    pull.skill("skills/alpha", text)
        .file("skills/alpha/scripts/a.py", "print(1)")
        .commit()
        .move("skills/alpha/scripts/a.py", "skills/alpha/scripts/b.py");

    assertThat(pull.review(".", true).fixed()).isEqualTo(3);
    assertThat(pull.textOf("skills/alpha")).isEqualTo(text.replace("a.py", "b.py"));
  }

  @Test
  void aMoveToAnotherDepthMendsThePathsIntoItAndOutOfIt() throws IOException {
    pull.skill("skills/pdf-tools", "`fill.py`, [rules](../../docs/rules.md)")
        .file("skills/pdf-tools/fill.py", "print(1)")
        .file("docs/rules.md", "Rules")
        .skill("skills/user", "Run `../pdf-tools/fill.py`.")
        .commit()
        .move("skills/pdf-tools", "skills/office/pdf-kit");

    assertThat(pull.findings()).hasSize(2);
    assertThat(pull.fix()).isEmpty();
    assertThat(pull.textOf("skills/user")).isEqualTo("Run `../office/pdf-kit/fill.py`.");
    assertThat(pull.textOf("skills/office/pdf-kit")).endsWith("(../../../docs/rules.md)");
  }

  @Test
  void aMovedPluginIsMendedInItsMarketplace() throws IOException {
    String manifest =
        "{\"plugins\": [{\"name\": \"p\", \"source\": \"./p\", \"skills\": [\"./skills/one\"]}]}";
    pull.skill("p/skills/one", "")
        .file(".claude-plugin/marketplace.json", manifest)
        .commit()
        .move("p", "plugins/p");

    assertThat(pull.fix()).isEmpty();
    assertThat(pull.read(".claude-plugin/marketplace.json"))
        .isEqualTo(manifest.replace("./p\"", "./plugins/p\""));
  }

  @Test
  void aManifestThatIsNoLongerJsonFailsWithItsLine() throws IOException {
    pull.plugin(".", "p")
        .skill("skills/one", "")
        .commit()
        .file(".claude-plugin/plugin.json", "{\n\"name\": \"p\",\n}");

    assertThat(pull.findings())
        .containsExactly("warning invalid-manifest .claude-plugin/plugin.json:3");
  }

  @Test
  void aFileThatEveryProjectHasMayBeTheReadersOwn() throws IOException {
    pull.skill("skills/alpha", "Edit `src/index.ts`.\nThen edit `package.json`.")
        .file("src/index.ts", "x")
        .file("skills/alpha/package.json", "{}")
        .commit()
        .remove("src")
        .remove("skills/alpha/package.json");

    assertThat(pull.findings())
        .hasSize(2)
        .allMatch(finding -> finding.startsWith("note broken-path"));
  }

  @Test
  void eachNewDeadLinkIsAFindingAndAnOldOneHidesNone() throws IOException {
    pull.file("docs/guide.md", "Guide")
        .skill("skills/alpha", "Teh [old](gone.md) one.\n\nUnchanged.\n")
        .commit()
        .skill(
            "skills/alpha",
            "The [old](gone.md) one.\n\n"
                + "Unchanged.\n\n"
                + "[New](gone.md)\n"
                + "[Works](../../docs/guide.md)\n"
                + "[New](../../docs/none.md)\n"
                + "[Example](path/to/file.md)");

    assertThat(pull.findings("skills"))
        .containsExactly(
            "warning dead-link alpha/SKILL.md:17",
            "warning dead-link alpha/SKILL.md:19",
            "note dead-link alpha/SKILL.md:20");
    assertThat(pull.review("skills", false).oldFaults()).isOne();
  }

  @Test
  void aHeadingThatGoesFromAnotherSkillIsShown() throws IOException {
    pull.skill("skills/alpha", "See [the steps](../beta/SKILL.md#steps).")
        .skill("skills/beta", "## Steps")
        .commit()
        .skill("skills/beta", "## Method");

    assertThat(pull.findings()).containsExactly("note missing-heading skills/alpha/SKILL.md:13");
  }

  @Test
  void conflictMarkersFailUnlessTheyAreAnExample() throws IOException {
    String conflict = "<<<<<<< HEAD\nOne\n=======\nTwo\n>>>>>>> topic\n";
    pull.skill("skills/alpha", "")
        .commit()
        .skill("skills/alpha", "`go.sh`\n" + conflict)
        .file("skills/alpha/go.sh", "true\n" + conflict)
        .file("AGENTS.md", conflict)
        .skill("skills/merging", "A conflict looks so:\n```\n" + conflict + "```");

    assertThat(pull.findings())
        .containsExactly(
            "error conflict-marker skills/alpha/SKILL.md:14",
            "error conflict-marker skills/alpha/go.sh:2",
            "error conflict-marker AGENTS.md:1");
    assertThat(PullRequest.brief(new SkillCollection(pull.repo.root, Ignored.NOTHING).findings()))
        .isEqualTo(pull.findings());
  }

  @Test
  void aMendedFileKeepsItsEncodingAndItsLineEnds() throws IOException {
    String text = "\uFEFFCafé\r\nUse the `old-deploy` skill.\r\n";
    pull.skill("skills/old-deploy", "")
        .file("AGENTS.md", text.getBytes(StandardCharsets.UTF_16LE))
        .commit()
        .move("skills/old-deploy", "skills/ship-it");

    assertThat(pull.fix()).isEmpty();
    assertThat(pull.repo.root.resolve("AGENTS.md"))
        .hasBinaryContent(
            text.replace("old-deploy", "ship-it").getBytes(StandardCharsets.UTF_16LE));
  }

  @Test
  void aTouchedFileIsNoChangeAndTheIndexIsNotWritten() throws IOException {
    pull.skill("skills/alpha", "").commit().repo.git("config", "diff.autoRefreshIndex", "false");
    Files.setLastModifiedTime(
        pull.repo.root.resolve("skills/alpha/SKILL.md"), FileTime.fromMillis(1_000_000));
    byte[] index = Files.readAllBytes(pull.repo.root.resolve(".git/index"));

    assertThat(pull.review(".", false).changed()).isEmpty();
    assertThat(pull.repo.root.resolve(".git/index")).hasBinaryContent(index);
  }

  @Test
  void aFileThatASparseCheckoutLeavesOutIsNotGone() throws IOException {
    pull.file("docs/guide.md", "Guide")
        .skill("skills/alpha", "[It](../../docs/guide.md)")
        .commit()
        .repo
        .git("sparse-checkout", "set", "skills");

    assertThat(pull.repo.root.resolve("docs")).doesNotExist();
    assertThat(pull.findings()).isEmpty();
  }

  @Test
  void aSubmoduleAtAnotherCommitIsPointedOut() throws IOException {
    GitRepo inner = new GitRepo(pull.repo.root.resolve("skills/vendor"));
    inner.commit("One", "beta/SKILL.md", page("beta", ""));
    pull.skill("skills/alpha", "[It](../vendor/beta/SKILL.md)").commit();
    inner.commit("Two", "more.txt", "");

    assertThat(pull.findings("skills")).containsExactly("note submodule-changed vendor");
  }
}
