package dev.skillstream.cli.access;

import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A platform team's vault, and a team that builds on it. Neither is a member of the other's, but
 * that the team's owner reads the platform's.
 */
@ParameterizedClass
@EnumSource(CliServer.class)
class VaultUseTest {
  private final CliServer server;
  private final CliUser platform;
  private final CliUser team;
  private final String shared;
  private final String own;
  private final String deploy;
  @TempDir Path project;

  VaultUseTest(CliServer server) {
    this.server = server;
    platform = server.newUser();
    team = server.newUser();
    shared = vaultOf(platform);
    own = vaultOf(team);
    deploy = platform.skill("deploy", "", "vaultId", shared);
    platform.admit(team, shared, "member");
    team.enable(shared);
    team.skill(
        "release",
        "Use the `deploy` skill.\nRead ../deploy/SKILL.md first.\nFor that, see deploy.",
        "vaultId",
        own);
  }

  private static String vaultOf(CliUser owner) {
    String slug = Person.unique("v");
    owner.cli("vault", "create", slug).ok();
    return slug;
  }

  private List<String> named(CliUser reader, String query) {
    return reader
        .http()
        .get("/vaults/" + own + "/named-references" + query)
        .path("items")
        .valueStream()
        .map(one -> one.path("line") + " " + one.path("targetSkillId").asText())
        .toList();
  }

  private List<String> uses() {
    return texts(team.http().get("/vaults/" + own + "/uses").path("items"), "/slug");
  }

  @Test
  void aPlainNameThatTheVaultLacksMeansTheSkillOfTheFirstUsedVaultThatHasIt() {
    String second = vaultOf(team);
    String namesake = team.skill("deploy", "", "vaultId", second);
    assertThat(named(team, "")).isEmpty();
    team.cli("vault", "use", own, shared).ok();
    team.cli("vault", "use", own, second).ok();
    team.cli("vault", "use", own, shared).ok();
    assertThat(uses()).containsExactly(shared, second);
    assertThat(named(team, "")).containsExactly("5 " + deploy, "6 " + deploy);
    assertThat(team.cli("report", "--vault", own, "--strict").ok().out()).isEmpty();
    assertThat(
            texts(
                team.http().get("/skills/" + deploy + "/dependents?named=true").path("items"),
                "/slug"))
        .containsExactly("release");
    assertThat(texts(team.http().get("/vaults/" + own + "/dangling-names").path("items"), "/name"))
        .containsExactly("deploy", "deploy");
    assertThat(team.cli("delete", shared + "/deploy").err()).contains("read-only");
    assertThat(
            team.http()
                .get("/skills/" + deploy + "/references")
                .at("/references/0/instead")
                .asText())
        .isEqualTo(second + "/deploy");

    String local = team.skill("deploy", "", "vaultId", own);
    String then =
        team.update(
                "release",
                "skillMarkdown",
                "Use the `deploy` skill.\nThen `" + second + ":deploy`.")
            .path("updatedAt")
            .asText();
    assertThat(named(team, "")).containsExactly("5 " + local, "6 " + namesake);
    team.cli("rename", own + "/deploy", "ship", "--yes").ok();
    assertThat(team.cli("get", "release", "--raw").ok().out())
        .contains("`ship` skill", second + ":deploy");

    assertThat(team.cli("vault", "unuse", own, second).ok().out())
        .contains("which broke 1 reference", "release/SKILL.md:6");
    assertThat(team.cli("report", "--vault", own).ok().out())
        .contains("the use of " + second + " was ended", "release/SKILL.md:6");
    assertThat(named(team, "?at=" + then)).containsExactly("5 " + local, "6 " + namesake);
    assertThat(
            texts(
                team.http()
                    .get("/skills/" + namesake + "/backlinks?named=true&at=" + then)
                    .path("items"),
                "/source/slug"))
        .containsExactly("release");
  }

  @Test
  void thePlatformGetsCountsAndTheTeamHearsWhatBroke() {
    team.cli("vault", "use", own, shared).ok();
    team.skill("private-notes", "");
    team.cli("link", "add", "personal/private-notes", shared + "/deploy").ok();
    assertThat(team.cli("install", "release", "--agent", "claude", "--project", project).ok().out())
        .contains("release/SKILL.md:6 requires it");
    String[] counts = {
      "2 in " + own + ", which you cannot read", "1 manual link from vaults that you cannot read"
    };

    assertThat(platform.cli("vault", "uses", shared).ok().out())
        .contains("used by", own, "2 references");
    assertThat(platform.cli("references", "deploy").ok().err())
        .contains(counts)
        .doesNotContain("No other");
    assertThat(platform.cli("rename", "deploy", "ship", "--dry-run").ok().err())
        .contains(counts[0]);
    assertThat(platform.cli("delete", "deploy").err())
        .contains("would break 3 references")
        .contains(counts)
        .doesNotContain("release", "private-notes");
    assertThat(platform.cli("delete", "deploy", "--yes").ok().out())
        .contains("3 references broke in other vaults")
        .contains(counts);

    assertThat(team.cli("report", "--vault", own).ok().out())
        .contains(
            shared + "/deploy was deleted by " + platform.name(),
            "release/SKILL.md:5 -> " + shared + "/deploy",
            "have a manager of " + shared);
    team.cli("install", "--update", "--project", project)
        .failsWith(1, shared + "/deploy stays at its pinned version");
    platform.cli("restore", deploy).ok();
    team.cli("install", "--update", "--project", project).ok();

    platform.cli("vault", "remove-member", shared, team.name()).ok();
    team.cli("install", "--update", "--project", project).failsWith(1, "no longer yours to read");
    assertThat(project.resolve(".claude/skills/deploy")).exists();
  }

  @Test
  void aUseNeedsAManagerWhoCanReadAndEndsWithTheLastOfThem() {
    CliUser colleague = server.newUser();
    team.admit(colleague, own, "member");
    colleague.cli("vault", "use", own, shared).failsWith(1, "Vault not found");
    platform.admit(colleague, shared, "member");
    colleague.cli("vault", "use", own, shared).failsWith(1, "read-only");
    team.cli("vault", "use", own, own).failsWith(1, "cannot use itself");
    team.cli("vault", "unuse", own, shared).failsWith(1, "does not use");

    team.admit(colleague, own, "admin");
    team.cli("vault", "use", own, shared).ok();
    team.cli("vault", "leave", shared).ok();
    assertThat(uses()).containsExactly("null");
    assertThat(named(team, "")).isEmpty();
    assertThat(named(colleague, "")).hasSize(2);
    assertThat(team.cli("report", "--vault", own, "--named").ok().err())
        .contains("2 dangling names", "uses 1 vault that you cannot read");

    team.admit(colleague, own, "member");
    assertThat(uses()).isEmpty();
    assertThat(colleague.cli("report", "--vault", own).ok().out())
        .contains("the use of " + shared + " lapsed");
    team.admit(colleague, own, "admin");
    assertThat(uses()).isEmpty();
  }

  @Test
  void aShareLinkServesNothingOfAVaultThatItsMakerOnlyReads() {
    team.cli("vault", "use", own, shared).ok();
    String url =
        team.http()
            .rest("POST", "/shares", Http.object("skill", "release"))
            .ok()
            .path("url")
            .asText();
    assertThat(team.served(url)).containsExactly("release");
    platform.admit(team, shared, "admin");
    assertThat(
            team.served(
                team.http()
                    .rest("POST", "/shares", Http.object("skill", "release"))
                    .ok()
                    .path("url")
                    .asText()))
        .containsExactlyInAnyOrder("release", "deploy");
  }

  @Test
  void aTeamMovesItsOwnReferencesOffADeprecatedSkill() {
    team.cli("vault", "use", own, shared).ok();
    team.skill("hotfix", "Then `" + shared + ":deploy`.", "vaultId", own);
    platform.skill("roll-out", "", "vaultId", shared);
    assertThat(
            platform
                .cli("deprecate", "deploy", "--use", "roll-out", "--reason", "Old cluster")
                .ok()
                .err())
        .contains("3 in " + own);
    assertThat(platform.cli("report", "--vault", shared).ok().out())
        .contains("deprecated   3 in " + own);
    assertThat(team.cli("report", "--vault", own).ok().out())
        .contains(
            shared + "/deploy is deprecated (Old cluster); use " + shared + "/roll-out instead",
            "deprecated   release/SKILL.md:5");

    assertThat(
            team.cli("deprecate", shared + "/deploy", "--rewrite", "--in", own, "--yes").ok().out())
        .contains("moved 3 references");
    assertThat(team.cli("get", "release", "--raw").ok().out())
        .isEqualTo(
            "Use the `roll-out` skill.\nRead ../roll-out/SKILL.md first.\nFor that, see deploy.");
    assertThat(team.cli("get", "hotfix", "--raw").ok().out()).contains(shared + ":roll-out");
    assertThat(platform.cli("report", "--vault", shared).ok().out())
        .contains("Nothing refers to it any more");
    assertThat(
            team.cli("deprecate", shared + "/deploy", "--rewrite", "--in", own, "--yes").ok().out())
        .contains("moved 0 references");
  }
}
