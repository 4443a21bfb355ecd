package dev.skillstream.cli.access;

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

/** What each of two teams is told when a shared vault retires a skill or shuts the other out. */
@ParameterizedClass
@EnumSource(CliServer.class)
class TwoTeamsTest {
  private final CliServer server;
  private final CliUser platform;
  private final CliUser team;
  private final String shared = Person.unique("v");
  private final String own = Person.unique("v");
  private final String deploy;
  @TempDir Path project;

  TwoTeamsTest(CliServer server) {
    this.server = server;
    platform = server.newUser();
    team = server.newUser();
    platform.cli("vault", "create", shared).ok();
    team.cli("vault", "create", own).ok();
    deploy =
        platform.skill(
            "deploy",
            "",
            "vaultId",
            shared,
            "resources",
            List.of(Http.object("path", "hosts.md", "content", "Hosts")));
    platform.skill("roll-out", "", "vaultId", shared);
    platform.admit(team, shared, "member");
    team.enable(shared);
    team.cli("vault", "use", own, shared).ok();
  }

  private void release(String text) {
    team.skill("release", text, "vaultId", own);
  }

  private String report(CliUser reader, String vault) {
    return reader.cli("report", "--vault", vault).ok().out();
  }

  private String reportPage(CliUser reader, String vault) {
    return reader.http().send("GET", "/vaults/" + vault + "/broken", null).text();
  }

  @Test
  void aPathToAFileOfAUsedVaultIsAReference() {
    release("Read [the hosts](../deploy/hosts.md).");

    assertThat(team.cli("install", "release", "--agent", "claude", "--project", project).ok().out())
        .contains("release/SKILL.md:5 requires it");
    assertThat(platform.cli("delete", "deploy").err()).contains("would break 1 reference");
    platform.delete(deploy);
    assertThat(report(team, own)).contains("release/SKILL.md:5 -> " + shared + "/deploy/hosts.md");

    platform.cli("restore", deploy).ok();
    team.cli("vault", "unuse", own, shared).ok();
    assertThat(report(team, own)).contains("was ended", "release/SKILL.md:5");
    platform.cli("vault", "remove-member", shared, team.name()).ok();
    team.cli("install", "--update", "--project", project).failsWith(1, "no longer yours to read");
    assertThat(project.resolve(".claude/skills/deploy/hosts.md")).exists();
  }

  @Test
  void aRequiredNameReachesAUsedVaultWithItsPrefix() {
    team.skill(
        "release",
        "",
        "vaultId",
        own,
        "frontmatter",
        Http.object("requires", List.of(shared + ":deploy", "roll-out")));

    assertThat(team.cli("install", "release", "--agent", "claude", "--project", project).ok().out())
        .contains("deploy")
        .doesNotContain("roll-out");
    assertThat(project.resolve(".claude/skills/deploy")).exists();
  }

  @Test
  void anInstallSaysWhenSomethingNeededDoesNotCome() {
    release("Read ../deploy/SKILL.md first.");
    team.cli("vault", "disable", shared).ok();
    Object[] install = {"install", "release", "--agent", "claude", "--project", project};

    assertThat(team.cli(install).ok().err())
        .contains(own + "/release may need a skill that did not come", "not enabled");
    team.enable(shared);
    assertThat(team.cli(install).ok().err()).doesNotContain("did not come");
  }

  @Test
  void referencesCanStillBeMovedAfterTheDeletion() {
    release("Use the `deploy` skill.\nThen `" + shared + ":deploy`.\nRead ../deploy/hosts.md now.");
    platform.skill(
        "starter", "See [[skill:" + deploy + "]] and the `deploy` skill.", "vaultId", shared);
    platform.cli("deprecate", "deploy", "--use", "roll-out").ok();
    String command = "`skillstream deprecate " + shared + "/deploy --rewrite --in " + own + "`";
    assertThat(report(team, own)).contains(command);
    platform.delete(deploy);
    assertThat(report(team, own)).contains(command);

    String namesake = team.skill("deploy", "", "vaultId", own);
    Object[] move = {"deprecate", shared + "/deploy", "--rewrite", "--in", own, "--yes"};
    team.cli(move).failsWith(1, "now means another skill");
    team.delete(namesake);

    assertThat(team.cli(move).ok().err()).contains("roll-out has no hosts.md");
    assertThat(team.cli("get", "release", "--raw").ok().out())
        .isEqualTo(
            "Use the `roll-out` skill.\nThen `"
                + shared
                + ":roll-out`.\nRead ../deploy/hosts.md now.");
    assertThat(platform.cli("deprecate", "deploy", "--rewrite", "--in", shared, "--yes").ok().out())
        .contains("moved 2 references");
    assertThat(platform.cli("report", "--vault", shared).ok().err())
        .contains("0 broken references");
  }

  @Test
  void thePlatformsReportSaysWhatItBrokeInOtherVaults() {
    release("Use the `deploy` skill.");
    CliUser reader = server.newUser();
    platform.admit(reader, shared, "member");
    platform.delete(deploy);

    assertThat(platform.cli("report", "--vault", shared, "--strict").ok().out())
        .contains("References to deploy are broken in other vaults", "1 in " + own)
        .doesNotContain("release");
    assertThat(reportPage(platform, shared)).contains("1 in " + own).doesNotContain("release");
    assertThat(report(team, shared)).contains("elsewhere    " + own + "/release/SKILL.md:5");
    assertThat(report(reader, shared)).isEmpty();

    platform.cli("restore", deploy).ok();
    assertThat(report(platform, shared)).doesNotContain("other vaults");
  }

  @Test
  void aTeamThatIsShutOutHearsThatItsUseHasLapsed() {
    release("Use the `deploy` skill.");
    platform.cli("vault", "remove-member", shared, team.name()).ok();

    assertThat(team.cli("report", "--vault", own).ok().err())
        .contains("no longer uses 1 vault that you cannot read")
        .doesNotContain(shared);
    assertThat(reportPage(team, own)).contains("no longer uses").doesNotContain(shared);

    team.update("release", "skillMarkdown", "By hand.");
    assertThat(team.cli("report", "--vault", own).ok().err()).doesNotContain("no longer uses");
  }

  @Test
  void aDeletedReplacementIsNotRecommended() {
    release("Use the `deploy` skill.");
    platform.cli("deprecate", "deploy", "--use", "roll-out").ok();
    platform.cli("delete", "roll-out", "--yes").ok();

    assertThat(report(team, own))
        .contains("its replacement " + shared + "/roll-out has been deleted")
        .doesNotContain("instead", "--rewrite");
    assertThat(team.http().send("GET", "/vault/skills/" + deploy, null).text())
        .contains("roll-out has been deleted");
  }

  @Test
  void messagesNameWhatIsMissingAndWhoCanMendIt() {
    release("Use the `deploy` skill.");
    platform
        .cli("deprecate", "deploy", "--use", "nope")
        .failsWith(1, "The replacement nope was not found");
    platform.delete(deploy);

    team.cli("get", shared + "/deploy")
        .failsWith(1, "a manager of " + shared + " can bring it back");
    assertThat(team.cli("references", shared + "/deploy", "--named").ok().err())
        .contains("broke 1 reference")
        .doesNotContain("No other skill");
  }
}
