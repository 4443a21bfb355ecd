package dev.skillstream.cli.access;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Skills that one vault lends to the links and copies of another. */
class LentSkillsTest {
  private final Http admin = CliServer.SQLITE.admin();
  private final CliUser me = CliServer.SQLITE.newUser();

  @Test
  void anOwnerSeesAndLeavesAnotherVaultsLinkWithoutLearningItsRoot() {
    CliUser owner = CliServer.SQLITE.newUser();
    String team = owner.newVault();
    String lib = owner.skill("lib", "", "vaultId", team);
    owner.admit(me, team, "admin");
    String root = me.skill("private-root", "");
    JsonNode link = me.cli("share", "create", root, "--live", "--json").json();
    me.http()
        .rest("POST", "/links", object("sourceId", root, "targetId", lib, "kind", "depends_on"))
        .ok();
    assertThat(owner.cli("share", "list", "--json").ok().out())
        .contains(link.path("id").asText(), "lib")
        .doesNotContain("private-root", root, me.personalVault());
    assertThat(me.served(link.path("url").asText())).containsExactly("private-root", "lib");
    assertThat(owner.cli("share", "revoke", link.path("id").asText()).ok().out()).contains("took");
    assertThat(me.served(link.path("url").asText())).containsExactly("private-root");
  }

  @Test
  void aDuplicateKeepsItsManualLinksAndNamesThoseThatItCannot() {
    String original = me.skill("original", "");
    String near = me.skill("near", "");
    String far = me.skill("far", "", "vaultId", me.newVault());
    Stream.of(near, far)
        .forEach(
            target ->
                me.http()
                    .rest(
                        "POST",
                        "/links",
                        object("sourceId", original, "targetId", target, "kind", "depends_on"))
                    .ok());
    assertThat(me.cli("duplicate", "original").ok().err())
        .contains("depends_on link to far")
        .doesNotContain("near");
    assertThat(me.linkTargets("original-copy")).containsExactly(near);
  }
}
