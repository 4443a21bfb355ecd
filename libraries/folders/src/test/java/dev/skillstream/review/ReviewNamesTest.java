package dev.skillstream.review;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a change does to the names in a repository. */
class ReviewNamesTest {
  private PullRequest pull;

  @BeforeEach
  void start(@TempDir Path root) throws IOException {
    pull = new PullRequest(root);
  }

  @Test
  void aNamesakeInAnotherPluginBreaksNothing() throws IOException {
    pull.skill("plugins/web/skills/lint-code", "")
        .skill("plugins/web/skills/ship", "Use the `lint-code` skill, or `/web:lint-code`.")
        .commit()
        .skill("plugins/data/skills/lint-code", "");

    assertThat(pull.fix()).isEmpty();
    assertThat(pull.review(".", false).changed())
        .extracting(Review.Changed::skill, Review.Changed::status)
        .containsExactly(tuple("data:lint-code", "added"));
    assertThat(pull.repo.git("diff")).isEmpty();
  }

  @Test
  void aNameThatANamesakeMakesAmbiguousIsShownAndLeft() throws IOException {
    pull.skill("plugins/web/skills/lint-code", "")
        .skill("plugins/ops/skills/ship", "Use the `lint-code` skill.")
        .commit()
        .skill("plugins/data/skills/lint-code", "");

    assertThat(pull.fix())
        .containsExactly("note ambiguous-name plugins/ops/skills/ship/SKILL.md:13");
    assertThat(pull.repo.git("diff")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"py:lint-code", "lint-code"})
  void aDeletedSkillIsMissedThoughAnotherPluginHasItsName(String name) throws IOException {
    pull.skill("plugins/py/skills/lint-code", "")
        .skill("plugins/js/skills/lint-code", "")
        .skill("plugins/py/skills/ship", "Invoke the `" + name + "` skill.")
        .commit()
        .remove("plugins/py/skills/lint-code");

    assertThat(pull.findings())
        .containsExactly("error broken-name plugins/py/skills/ship/SKILL.md:13");
  }

  @Test
  void aNewUseOfADeprecatedSkillIsNotedAndAnOldOneIsNot() throws IOException {
    pull.file(
            "skills/old-deploy/SKILL.md",
            "---\nname: old-deploy\ndescription: d\nmetadata:\n  deprecated: true\n---\n")
        .skill("skills/before", "Use the `old-deploy` skill.")
        .commit()
        .skill("skills/after", "Use the `old-deploy` skill.");
    assertThat(pull.findings()).containsExactly("note deprecated-skill skills/after/SKILL.md:13");
  }

  @Test
  void aPrefixThatNoPluginHasIsSomeoneElses() throws IOException {
    pull.plugin(".", "mine")
        .skill("skills/code-review", "")
        .skill("skills/ship", "Invoke the `other:code-review` skill, and `/mine:code-review`.")
        .commit()
        .move("skills/code-review", "skills/diff-review");

    assertThat(pull.fix()).isEmpty();
    assertThat(pull.textOf("skills/ship"))
        .isEqualTo("Invoke the `other:code-review` skill, and `/mine:diff-review`.");
  }

  @Test
  void aPrefixFollowsAMovedSkillAndARenamedPlugin() throws IOException {
    pull.plugin("a", "ops")
        .plugin("b", "dev")
        .skill("a/skills/log-triage", "")
        .skill("a/skills/paging", "")
        .skill("b/skills/build", "Run `/ops:log-triage`, then `/ops:paging`.")
        .commit()
        .move("a/skills/log-triage", "b/skills/log-triage")
        .plugin("a", "ops-de");

    assertThat(pull.findings())
        .hasSize(2)
        .allMatch(finding -> finding.startsWith("error broken-name"));
    assertThat(pull.fix()).isEmpty();
    assertThat(pull.textOf("b/skills/build"))
        .isEqualTo("Run `/dev:log-triage`, then `/ops-de:paging`.");
  }

  @Test
  void aLibraryOfTheSkillsNameIsShownButNeitherFailsNorIsRewritten() throws IOException {
    String text = "Pin `python-docx` in requirements.txt.";
    pull.skill("skills/python-docx", "```sh\npip install python-docx\n```")
        .skill("skills/report", text)
        .commit()
        .move("skills/python-docx", "skills/word-files");

    assertThat(pull.fix()).containsExactly("note broken-name skills/report/SKILL.md:13");
    assertThat(pull.textOf("skills/report")).isEqualTo(text);
  }

  @Test
  void aTextMaySayWhatASkillWasCalled() throws IOException {
    pull.skill("skills/old-deploy", "")
        .skill("skills/notes", "")
        .commit()
        .move("skills/old-deploy", "skills/ship-it")
        .skill("skills/notes", "It was formerly `old-deploy`.\n| `old-deploy` | `ship-it` |");

    assertThat(pull.fix()).hasSize(2).allMatch(finding -> finding.startsWith("note"));
    assertThat(pull.textOf("skills/notes")).contains("formerly `old-deploy`", "| `old-deploy` |");
  }

  @Test
  void aNameThatPassesToAnotherSkillIsRewrittenOnce() throws IOException {
    pull.skill("a/check-one", "")
        .skill("b/check-two", "")
        .skill("skills/user", "Use the `check-two` skill.")
        .commit()
        .move("b/check-two", "b/check-three")
        .move("a/check-one", "a/check-two");

    assertThat(pull.review(".", true).fixed()).isOne();
    assertThat(pull.review(".", true).fixed()).isZero();
    assertThat(pull.textOf("skills/user")).isEqualTo("Use the `check-three` skill.");
  }

  @Test
  void aSkillThatBecomesACommandCanStillBeRun() throws IOException {
    pull.plugin(".", "ops")
        .skill("skills/log-triage", "")
        .skill("skills/on-call", "Run `/ops:log-triage`.")
        .commit()
        .remove("skills/log-triage")
        .file("commands/log-triage.md", "Read the logs.");

    assertThat(pull.findings()).isEmpty();
  }

  @Test
  void theWholeRepositoryRefersToSkills() throws IOException {
    String use = "Use the `old-deploy` skill.";
    pull.skill("p/skills/old-deploy", "")
        .skill("p/skills/other", "")
        .file("p/agents/shipper.md", "---\nname: shipper\nskills:\n  - old-deploy\n---\n")
        .file("p/commands/ship.md", "Follow [old-deploy](../skills/old-deploy/SKILL.md).")
        .file("p/hooks/start.sh", "cat \"${CLAUDE_PLUGIN_ROOT}/skills/old-deploy/SKILL.md\"")
        .file(
            ".claude-plugin/marketplace.json",
            "{\"plugins\": [{\"name\": \"p\", \"source\": \"./p\",\n"
                + "\"skills\": [\"./skills/old-deploy\"]}]}")
        .file("GEMINI.md", "@./p/skills/old-deploy/SKILL.md")
        .file("AGENTS.md", use)
        .file("README.md", use)
        .file("CHANGELOG.md", use)
        .file("docs/commands/ship.md", use)
        .commit()
        .move("p/skills/old-deploy", "p/skills/ship-it");

    assertThat(pull.findings("p/skills"))
        .containsExactly(
            "error broken-path ../../.claude-plugin/marketplace.json:2",
            "error broken-name ../../AGENTS.md:1",
            "error broken-path ../../GEMINI.md:1",
            "note broken-name ../../README.md:1",
            "error broken-name ../agents/shipper.md:4",
            "error broken-path ../commands/ship.md:1",
            "error broken-path ../hooks/start.sh:1");
    assertThat(pull.fix()).containsExactly("note broken-name README.md:1");
    assertThat(pull.repo.git("grep", "-l", "old-deploy").lines())
        .containsExactly("CHANGELOG.md", "README.md", "docs/commands/ship.md");
  }

  @Test
  void aPluginThatIsNotCheckedStillCountsAsASourceAndAsAScope() throws IOException {
    pull.skill("plugins/a/skills/lint-code", "")
        .skill("plugins/a/skills/stays", "")
        .skill("plugins/b/skills/lint-code", "")
        .skill("plugins/b/skills/user", "Use the `lint-code` skill.\nUse the `a:lint-code` skill.")
        .commit()
        .remove("plugins/a/skills/lint-code");

    assertThat(pull.findings("plugins/a"))
        .containsExactly("error broken-name ../b/skills/user/SKILL.md:14");
  }

  @Test
  void anIgnoredCopyHidesNoBreak() throws IOException {
    pull.file(".gitignore", "dist/")
        .skill("dist/beta-check", "")
        .skill("skills/beta-check", "")
        .skill("skills/alpha", "Use the `beta-check` skill.")
        .commit()
        .remove("skills/beta-check");

    assertThat(pull.findings())
        .containsExactly(
            "skipped ignored dist/beta-check", "error broken-name skills/alpha/SKILL.md:13");
  }

  @Test
  void aCollectionIsFollowedToItsNewFolder() throws IOException {
    pull.skill(".claude/skills/doctor", "`go.sh`")
        .file(".claude/skills/doctor/go.sh", "true")
        .skill(".claude/skills/beta-check", "")
        .skill(
            ".claude/skills/alpha",
            "Run `.claude/skills/doctor/go.sh`.\nUse the `beta-check` skill.")
        .commit()
        .move(".claude/skills", "skills")
        .remove("skills/beta-check");

    assertThat(pull.findings("skills"))
        .containsExactly(
            "error broken-path alpha/SKILL.md:13", "error broken-name alpha/SKILL.md:14");
    assertThat(pull.review("skills", true).changed())
        .extracting(Review.Changed::status)
        .containsExactly("changed", "changed", "removed");
    assertThat(pull.textOf("skills/alpha")).startsWith("Run `skills/doctor/go.sh`.");
  }

  @Test
  void aSkillThatWasALinkIsMissed() throws IOException {
    pull.skill("shared/beta", "")
        .skill("skills/alpha", "See [b](../beta/SKILL.md).\nUse the `beta` skill.");
    Files.createSymbolicLink(pull.repo.root.resolve("skills/beta"), Path.of("../shared/beta"));
    pull.commit().remove("skills/beta");

    assertThat(pull.findings("skills"))
        .containsExactly(
            "error broken-path alpha/SKILL.md:13", "error broken-name alpha/SKILL.md:14");
  }

  @Test
  void aProgramOfTheSkillsNameAndAnExampleAreDoubtful() throws IOException {
    pull.skill("skills/web-driver", "```sh\nweb-driver open example.com\n```")
        .skill("skills/find-bugs", "")
        .skill(
            "skills/user",
            "Prefer `web-driver` if it is installed.\n- ✅ `find-bugs`, not `bug-tools`")
        .commit()
        .remove("skills/web-driver")
        .remove("skills/find-bugs");

    assertThat(pull.findings())
        .containsExactly(
            "note broken-name skills/user/SKILL.md:13", "note broken-name skills/user/SKILL.md:14");
  }

  @Test
  void aPackageThatAnyOfTheSkillsTextsInstallsIsNotRewritten() throws IOException {
    pull.skill("skills/app-observe", "Add `app-observe`, as [the steps](steps.md) say.")
        .file("skills/app-observe/steps.md", "Run `npx expo install app-observe`.")
        .commit()
        .move("skills/app-observe", "skills/watch-apps");

    assertThat(pull.fix()).containsExactly("note broken-name skills/watch-apps/SKILL.md:13");
    assertThat(pull.textOf("skills/watch-apps")).contains("`app-observe`");
  }

  @Test
  void aNameThatAPluginHasTooMayMeanThePlugin() throws IOException {
    pull.plugin(".", "app-kit")
        .skill("skills/app-kit", "")
        .file("AGENTS.md", "Publish `app-kit` weekly.\nUse the `app-kit` skill.")
        .commit()
        .move("skills/app-kit", "skills/build-apps");

    assertThat(pull.fix()).containsExactly("note broken-name AGENTS.md:1");
  }

  @Test
  void aKnownPluginsPrefixNeedsNoOtherEvidence() throws IOException {
    pull.plugin(".", "kit")
        .skill("skills/ideas", "")
        .skill("skills/user", "New work → kit:ideas first, and test:ideas last.")
        .commit()
        .move("skills/ideas", "skills/thoughts");

    assertThat(pull.findings()).containsExactly("error broken-name skills/user/SKILL.md:13");
    assertThat(pull.fix()).isEmpty();
    assertThat(pull.textOf("skills/user"))
        .isEqualTo("New work → kit:thoughts first, and test:ideas last.");
  }

  @Test
  void anyOtherUseOfAFormerNameIsListedAndLeft() throws IOException {
    pull.skill("skills/writing-plans", "")
        .skill("skills/user", "The next step is writing-plans.")
        .commit()
        .move("skills/writing-plans", "skills/plan-it");

    assertThat(pull.fix()).containsExactly("note broken-name skills/user/SKILL.md:13");
    assertThat(pull.textOf("skills/user")).endsWith("writing-plans.");
  }

  @Test
  void ofTwoFoldersWithOneSlugTheNewOneIsAtFault() throws IOException {
    pull.skill("skills/original", "")
        .commit()
        .file("skills/copy/SKILL.md", pull.read("skills/original/SKILL.md"));

    assertThat(pull.findings()).contains("error duplicate-slug skills/copy");
  }

  @Test
  void aPathToAnInstalledSkillIsNotBrokenByANamesake() throws IOException {
    pull.skill("plugins/web/skills/lint-code", "")
        .skill("plugins/ops/skills/ship", "Read `~/.claude/skills/lint-code/SKILL.md`.")
        .commit()
        .skill("plugins/data/skills/lint-code", "");

    assertThat(pull.fix())
        .containsExactly("note ambiguous-name plugins/ops/skills/ship/SKILL.md:13");
  }

  @Test
  void aNewTextThatNamesARemovedSkillFailsUnlessItSaysSo() throws IOException {
    pull.skill("skills/old-deploy", "")
        .commit()
        .remove("skills/old-deploy")
        .skill("skills/user", "There is no `old-deploy` skill now.\nUse the `old-deploy` skill.");

    assertThat(pull.findings())
        .containsExactly(
            "note broken-name skills/user/SKILL.md:13",
            "error broken-name skills/user/SKILL.md:14");
  }
}
