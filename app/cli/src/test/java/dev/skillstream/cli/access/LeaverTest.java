package dev.skillstream.cli.access;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.Reserved;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A vault whose owner is disabled. */
@ParameterizedClass
@EnumSource(CliServer.class)
class LeaverTest {
  private final CliServer server;
  private final CliUser admin;
  private final CliUser leaver;
  private final CliUser heir;
  private final String vault = Person.unique("web");

  LeaverTest(CliServer server) {
    this.server = server;
    admin = new CliUser("", "admin", server.admin());
    leaver = server.newUser();
    heir = server.newUser();
    leaver.cli("vault", "create", vault).ok();
    leaver.skill("private-plan", "", "vaultId", vault);
  }

  @Test
  void anAdministratorSeesItAndHandsItOverWithoutSeeingInside() {
    assertThat(admin.cli("user", "disable", leaver.name()).ok().out())
        .contains("vault hand-over " + vault);
    assertThat(
            admin.cli("vaults", "--all").ok().out().lines().filter(line -> line.startsWith(vault)))
        .singleElement()
        .asString()
        .contains(leaver.name() + " (disabled)");

    admin.cli("vault", "hand-over", vault, heir.name()).ok();

    assertThat(
            Person.texts(
                admin.http().get("/admin/vaults?owner=" + heir.name()).path("items"), "/slug"))
        .containsExactly(vault);
    assertThat(heir.cli("list", "--vault", vault).ok().out()).contains("private-plan");
    assertThat(heir.cli("activity", "--all", "--vault", vault).ok().out().lines())
        .anyMatch(
            line -> line.contains("made " + heir.name() + " owner") && line.contains("admin"));
    assertThat(admin.http().rest("GET", "/skills/private-plan?vault=" + vault, null).status())
        .isEqualTo(404);
    assertThat(admin.http().rest("GET", "/vaults/" + vault + "/activity", null).status())
        .isEqualTo(404);
  }

  @Test
  void nobodyTakesAVaultFromAnOwnerWhoIsStillThere() {
    admin
        .cli("vault", "hand-over", vault, heir.name())
        .failsWith(1, "unless the owner is disabled");
    String vaultId =
        admin.http().get("/admin/vaults?owner=" + leaver.id()).at("/items/0/id").asText();
    CliUser gone = server.newUser();
    admin.cli("user", "disable", gone.name()).ok();
    assertThat(admin.submit(Reserved.DIRECTORY, reassignment(vaultId, gone)).path("code").asText())
        .isEqualTo("CONFLICT");
    assertThat(
            admin.submit(Reserved.DIRECTORY, reassignment(gone.id(), gone)).path("code").asText())
        .isEqualTo("FORBIDDEN");
  }

  @Test
  void onlyAnAdministratorListsOrReassigns() {
    admin.cli("user", "disable", leaver.name()).ok();
    String vaultId =
        admin.http().get("/admin/vaults?owner=" + leaver.id()).at("/items/0/id").asText();
    heir.cli("vaults", "--all").failsWith(1, "administrator");
    heir.cli("vault", "hand-over", vault, heir.name()).failsWith(1, "Vault not found");
    assertThat(heir.submit(Reserved.DIRECTORY, reassignment(vaultId, leaver)).path("code").asText())
        .isEqualTo("FORBIDDEN");
    assertThat(heir.submit(vaultId, reassignment(vaultId, leaver)).path("code").asText())
        .isEqualTo("INVALID");
  }

  @Test
  void aDisabledUserBecomesNoOwner() {
    leaver.admit(heir, vault, "admin");
    heir.enable(vault);
    admin.cli("user", "disable", heir.name()).ok();
    leaver.cli("vault", "hand-over", vault, heir.name()).failsWith(1, "disabled user");
    assertThat(
            Person.texts(
                admin.cli("user", "disable", leaver.name(), "--json").json().path("ownedVaults"),
                ""))
        .containsExactly(vault);
    admin.cli("vault", "hand-over", vault, heir.name()).failsWith(1, "disabled user");
  }

  private JsonNode reassignment(String vaultId, Person owner) {
    return object(
        "type", "VaultReassigned", "vaultId", vaultId, "userId", heir.id(), "ownerId", owner.id());
  }
}
