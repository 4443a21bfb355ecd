package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A link between vaults is decided on two partitions, and is in the log of both. */
@ParameterizedClass
@EnumSource(Backend.class)
class CrossVaultLinkTest {
  private final Backend backend;
  private final CliUser me;
  private final Http http;

  CrossVaultLinkTest(Backend backend) {
    this.backend = backend;
    me = backend.newUser();
    http = me.http();
  }

  @Test
  void aManualLinkAcrossVaultsIsHiddenFromWhoCannotSeeBothEndsAndGoesWithItsTarget() {
    CliUser colleague = backend.newUser();
    String team = me.newVault();
    me.admit(colleague, team, "member");
    String source = me.skill("shared", "", "vaultId", team);
    String target = me.skill("private", "");
    http.rest(
            "POST", "/links", object("sourceId", source, "targetId", target, "kind", "depends_on"))
        .ok();
    assertThat(me.linkTargets(source)).containsExactly(target);
    assertThat(colleague.linkTargets(source)).isEmpty();
    assertThat(colleague.http().rest("GET", "/events", null).text())
        .contains(source)
        .doesNotContain(target);
    me.delete(target);
    await().until(() -> me.linkTargets(source).isEmpty());
  }
}
