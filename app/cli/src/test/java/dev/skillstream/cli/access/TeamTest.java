package dev.skillstream.cli.access;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(CliServer.class)
class TeamTest {
  private final CliServer backend;
  private final CliUser owner;
  private final CliUser guest;
  private final String team = Person.unique("team");

  TeamTest(CliServer backend) {
    this.backend = backend;
    owner = backend.newUser();
    guest = backend.newUser();
    owner.cli("vault", "create", team).ok();
  }

  private String standingOf(CliUser person) {
    return person
        .http()
        .get("/vaults")
        .path("items")
        .valueStream()
        .filter(vault -> vault.path("slug").asText().equals(team))
        .map(vault -> vault.path("role").asText() + " " + vault.path("isEnabled"))
        .findAny()
        .orElse("none");
  }

  @Test
  void aVaultThatSomeoneElseAddsYouToStaysOutOfYourWay() throws IOException {
    String mine = guest.skill("deploy", "");
    owner.skill("deploy", "", "vaultId", team);
    owner.skill("planted", "", "vaultId", team);
    owner.cli("vault", "add-member", team, guest.name()).ok();
    assertThat(standingOf(guest)).isEqualTo("member false");
    assertThat(guest.http().get("/skills/deploy").path("id").asText()).isEqualTo(mine);
    assertThat(guest.cli("sync", "--agent", "claude").ok().out()).doesNotContain("planted");
    assertThat(Folders.read(Path.of(guest.environment().get("HOME"), ".claude/skills")).keySet())
        .contains("deploy/SKILL.md")
        .noneMatch(path -> path.contains("planted"));
    assertThat(
            Person.tool(guest.http(), "read_skill", object("skill", "planted"))
                .path("isError")
                .asBoolean())
        .isTrue();
    guest
        .cli("install", "planted", "--global", "--agent", "claude")
        .failsWith(1, "have not enabled");
    owner.cli("vault", "hand-over", team, guest.name()).failsWith(1, "has enabled it");
    guest.cli("vault", "leave", team).ok();
    assertThat(standingOf(guest)).isEqualTo("none");
  }

  @Test
  void anAdministratorNeedsNoConsent() {
    String vault = Person.unique("team");
    backend.admin().rest("POST", "/vaults", object("slug", vault)).ok();
    assertThat(
            backend
                .admin()
                .rest(
                    "PUT",
                    "/vaults/" + vault + "/members/" + guest.name(),
                    object("role", "member"))
                .ok()
                .path("isEnabled")
                .asBoolean())
        .isTrue();
  }

  @Test
  void anInvitationIsRenewedAnsweredOnceAndNeverLowersARole() {
    String email = guest.name().toUpperCase(Locale.ROOT) + "@example.com";
    String first = owner.cli("invite", "create", team, email, "--json").json().path("id").asText();
    assertThat(
            owner
                .cli("invite", "create", team, email, "--role", "admin", "--json")
                .json()
                .path("id")
                .asText())
        .isEqualTo(first);
    guest.cli("invite", "accept", team).ok();
    assertThat(standingOf(guest)).isEqualTo("admin true");
    assertThat(guest.http().rest("POST", "/invitations/" + first, object("accept", true)).text())
        .contains("no longer pending");
    guest.cli("invite", "create", team, owner.name() + "@example.com").ok();
    owner.cli("invite", "accept", team).ok();
    assertThat(standingOf(owner)).isEqualTo("owner true");
    owner.cli("vault", "leave", team).failsWith(1, "hand it over");
    owner.cli("vault", "hand-over", team, guest.name()).ok();
    owner.cli("vault", "leave", team).ok();
    assertThat(standingOf(guest)).isEqualTo("owner true");
  }

  @Test
  void activityShowsAccessOnlyToThoseWhoMaySeeIt() {
    owner.skill("a", "", "vaultId", team);
    owner.admit(guest, team, "member");
    owner.cli("invite", "create", team, "new@example.com").ok();
    owner.cli("invite", "revoke", team, "new@example.com").ok();
    owner.cli("share", "create", team + "/a").ok();
    List<String> actions = new ArrayList<>();
    for (String cursor = ""; cursor != null; ) {
      JsonNode page =
          owner
              .http()
              .get(
                  "/vaults/"
                      + team
                      + "/activity?all=true&limit=2"
                      + (cursor.isEmpty() ? "" : "&cursor=" + cursor));
      actions.addAll(texts(page.path("items"), "/action"));
      cursor = page.path("nextCursor").textValue();
    }
    assertThat(actions)
        .containsExactly("shared", "invitation revoked", "invited", "added", "created");
    assertThat(texts(guest.cli("activity", "--vault", team, "--all", "--json").json(), "/action"))
        .containsExactly("added", "created");
    assertThat(texts(owner.http().get("/vaults/" + team + "/activity").path("items"), "/action"))
        .containsExactly("created");
  }

  @Test
  void aVaultMadeForSomeoneWhoHasNoAccountYetBecomesTheirs() {
    String name = Person.unique("later");
    JsonNode made =
        backend
            .admin()
            .as(null)
            .send(
                "POST",
                "/trpc/vaults.createEnterprise",
                object("name", "Team " + name, "defaultAdminEmail", name + "@example.com"),
                "x-better-skills-admin-token",
                backend.admin().token())
            .ok()
            .at("/result/data");
    Http later =
        backend
            .admin()
            .as(
                backend
                    .admin()
                    .rest("POST", "/users", object("name", name, "email", name + "@example.com"))
                    .ok()
                    .path("token")
                    .asText());
    later
        .mutate(
            "vaults.invitations.acceptInvitation",
            object("invitationId", made.path("invitationId")))
        .ok();
    assertThat(texts(later.get("/vaults/team-" + name + "/members").path("items"), "/role"))
        .containsExactly("admin", "owner");
  }
}
