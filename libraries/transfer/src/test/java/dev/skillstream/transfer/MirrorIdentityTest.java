package dev.skillstream.transfer;

import static dev.skillstream.testbed.GitRepo.skill;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which skill a folder is, when others come to look like it. */
class MirrorIdentityTest extends MirrorFixture {
  @ParameterizedTest
  @ValueSource(strings = {"skills/a-copy", "skills/copies/beta"})
  void aCopyThatStillHasTheNameNeverBecomesTheOriginal(String copy) throws IOException {
    String beta = vault.idOf("beta");
    repo.commit(
        "Copy",
        copy + "/SKILL.md",
        skill("beta", "b", ""),
        copy + "/README",
        "Some notes\nof two lines\n");
    follow();
    repo.commit("Edit the copy", copy + "/SKILL.md", skill("beta", "b", "Internal"));
    follow();
    assertThat(vault.notes.text()).contains("deep/beta has the same slug");
    repo.commit("Name it", copy + "/SKILL.md", skill("payroll", "b", "Internal"));
    follow();
    assertThat(vault.idOf("beta")).isEqualTo(beta);
    assertThat(vault.get("beta").version()).isOne();
    assertThat(vault.textOf("payroll")).contains("Internal");
  }

  @Test
  void aCopyIsANewSkillWhenTheOriginalGoes() throws IOException {
    String beta = vault.idOf("beta");
    repo.commit("Copy", "skills/payroll/SKILL.md", skill("beta", "b", "Internal"));
    repo.git("rm", "-r", "skills/deep/beta");
    repo.commit("Remove the original");
    follow();
    assertThat(vault.idOf("beta")).isNotEqualTo(beta);
  }

  @Test
  void aFolderKeepsItsSkillWhenItsOldTextGoesToANewOne() throws IOException {
    String alpha = vault.idOf("alpha");
    repo.commit(
        "Split",
        "skills/alpha/SKILL.md",
        skill("alpha", "all new", ""),
        "skills/old/SKILL.md",
        skill("old", "a", ""));
    follow();
    assertThat(vault.idOf("alpha")).isEqualTo(alpha);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyANewcomerGetsItsPluginsName(boolean byCommit) throws IOException {
    Path plugins = repo.root.resolve("plugins");
    Tally.Job<String> bringIn =
        subject -> {
          repo.commit(subject);
          if (byCommit) {
            vault.follow(plugins, null);
          } else {
            vault.pruneTo(plugins);
          }
        };
    Folders.write(plugins, "web/skills/lint/SKILL.md", skill("lint", "web", ""));
    bringIn.run("One");
    Folders.write(plugins, "data/skills/lint/SKILL.md", skill("lint", "data", ""));
    bringIn.run("A namesake arrives");
    assertThat(vault.textOf("lint")).contains("web");
    assertThat(vault.get("lint").version()).isOne();
    repo.git("rm", "-r", "plugins/web");
    bringIn.run("The first leaves");
    bringIn.run("Nothing changes");
    assertThat(vault.slugs()).doesNotContain("lint");
    assertThat(vault.get("data-lint").version()).isOne();
    assertThat(vault.notes.text()).containsOnlyOnce("has the same name, so its slug is data-lint");
  }

  @Test
  void aPlainImportOfOnePluginLeavesAnothersNamesakeAlone() throws IOException {
    Path plugins =
        Folders.write(
            work.resolve("plugins"),
            "web/skills/lint/SKILL.md",
            skill("lint", "web", ""),
            "data/skills/lint/SKILL.md",
            skill("lint", "data", ""));
    vault.importFrom(plugins.resolve("web"));
    assertThat(vault.importFrom(plugins.resolve("data"))).isEqualTo("1 created");
    assertThat(vault.importFrom(plugins)).isEqualTo("2 unchanged");
    assertThat(vault.textOf("lint")).contains("web");
  }

  @Test
  void aSkillThatWasStoredWithoutItsPluginIsKnownByItsContentOrItsPrefix() throws IOException {
    vault.create("lint", "lint", skill("lint", "web", ""));
    vault.create("docs-lint", "lint", "Documents");
    List<String> ids = List.of(vault.idOf("lint"), vault.idOf("docs-lint"));
    vault.importFrom(
        Folders.write(
            work.resolve("plugins"),
            "web/skills/lint/SKILL.md",
            skill("lint", "web", ""),
            "data/skills/lint/SKILL.md",
            skill("lint", "data", ""),
            "docs/.claude-plugin/plugin.json",
            "{\"name\": \"manuals\"}",
            "docs/skills/lint/SKILL.md",
            skill("lint", "docs", "")));
    assertThat(vault.slugs())
        .containsExactlyInAnyOrder("alpha", "beta", "lint", "data-lint", "docs-lint");
    assertThat(List.of(vault.idOf("lint"), vault.idOf("docs-lint"))).isEqualTo(ids);
    assertThat(vault.textOf("lint")).contains("web");
  }

  @Test
  void aPlainImportStoresThePluginOfASkillThatIsOtherwiseUnchanged() throws IOException {
    Path plugin =
        Folders.write(work.resolve("kit"), "skills/lint/SKILL.md", skill("lint", "l", ""));
    vault.importFrom(plugin);
    Folders.write(plugin, ".claude-plugin/plugin.json", "{\"name\": \"tools\"}");
    assertThat(vault.importFrom(plugin)).isEqualTo("1 updated");
    assertThat(vault.get("lint").item().metadata()).contains("\"plugin\":\"tools\"");
  }

  @Test
  void aManifestAboveTheFolderChangesThePluginOfItsSkills() throws IOException {
    repo.commit("Make a plugin", ".claude-plugin/plugin.json", "{\"name\": \"tools\"}");
    repo.commit("Only the readme", "README.md", "Tools");
    follow();
    assertThat(vault.get("alpha").item().metadata()).contains("\"plugin\":\"tools\"");
    assertThat(vault.subjectsOf(vault.idOf("alpha"))).containsExactly("Add two", "Make a plugin");
  }

  @Test
  void aNameOfADeletedSkillIsBrokenThoughAnotherPluginHasItToo() throws IOException {
    repo.commit(
        "Namesakes",
        "skills/web/skills/lint-code/SKILL.md",
        skill("lint-code", "web", ""),
        "skills/web/skills/ship/SKILL.md",
        skill("ship", "s", "Use the `web:lint-code` skill."),
        "skills/data/skills/lint-code/SKILL.md",
        skill("lint-code", "data", ""),
        "skills/data/skills/load/SKILL.md",
        skill("load", "l", "Use the `lint-code` skill."));
    repo.git("rm", "-r", "skills/web/skills/lint-code");
    repo.commit("Remove one");
    assertThat(follow().broken()).containsExactly("ship/SKILL.md:13 -> lint-code");
  }

  @Test
  void theSummaryListsEveryPlaceThatLedToADeletedSkillAsADryRunForesees() throws IOException {
    repo.commit(
        "Two more",
        "skills/lint-code/SKILL.md",
        skill("lint-code", "l", ""),
        "skills/ship/SKILL.md",
        skill("ship", "s", "Invoke the lint-code skill.\n\nExample: `lint-code` is a good title."));
    follow();
    repo.git("rm", "-r", "skills/lint-code");
    repo.commit("Remove one");
    String[] places = {"ship/SKILL.md:13 -> lint-code", "ship/SKILL.md:15 -> lint-code"};
    assertThat(
            vault
                .follow(
                    vault.store,
                    skills,
                    new GitImporter.Options(null, GitImporter.Force.NONE, false, true))
                .broken())
        .containsExactly(places);
    assertThat(follow().broken()).containsExactly(places);
  }

  @ParameterizedTest
  @ValueSource(strings = {"skills", "library/all"})
  void aCollectionIsFollowedWhenItMoves(String given) throws IOException {
    Files.createDirectory(repo.root.resolve("library"));
    repo.commit("Edit", "skills/alpha/more.md", "More");
    repo.git("mv", "skills", "library/all");
    repo.commit("Move");
    assertThat(vault.follow(repo.root.resolve(given), null).counts())
        .isEqualTo(Map.of("updated", 1L));
    repo.git("rm", "-r", "library/all/deep/beta");
    repo.commit("Remove one");
    vault.follow(repo.root.resolve(given), null);
    assertThat(vault.slugs()).containsExactly("alpha");
    assertThat(vault.subjectsOf(vault.idOf("alpha")))
        .containsExactly("Add two", "Edit", "Remove one");
  }

  @Test
  void anotherCollectionOfTheRepositoryIsNoMove() throws IOException {
    repo.commit("More", "others/gamma/SKILL.md", skill("gamma", "g", ""));
    vault.follow(repo.root.resolve("others"), null);
    assertThat(vault.slugs()).containsExactlyInAnyOrder("alpha", "beta", "gamma");
  }
}
