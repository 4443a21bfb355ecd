package dev.skillstream.cli.agents;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.mention;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(CliServer.class)
class ShareTest {
  private static final String INDEX = "/.well-known/agent-skills/index.json";

  private final CliServer backend;
  private final CliUser me;
  private final Http stranger;
  private final String base;
  private final String root;

  ShareTest(CliServer backend) {
    this.backend = backend;
    me = backend.newUser();
    stranger = me.http().as(null);
    me.skill("paths", "");
    me.skill("merely-named", "");
    base = me.skill("base", "First. Run `../paths/go.sh`.");
    root = me.skill("root", "See " + mention(base) + ", and perhaps `merely-named`.");
  }

  private String share(CliUser maker, Object... arguments) {
    return java.net
        .URI
        .create(
            maker
                .cli(
                    Stream.concat(Stream.of("share", "create", "--json"), Stream.of(arguments))
                        .toArray())
                .json()
                .path("url")
                .asText())
        .getPath();
  }

  private JsonNode skillsOf(String share) {
    return stranger.send("GET", share + INDEX, null).ok().path("skills");
  }

  private int statusOf(String share) {
    return stranger.send("GET", share + INDEX, null).status();
  }

  @Test
  void aRevocationAPurgeOrADeletedRootEndsItForGood() {
    String revoked = share(me, "--vault", "personal");
    me.cli("share", "revoke", me.cli("share", "list", "--json").json().at("/0/id").asText()).ok();
    String purged = share(me, "root");
    String deleted = share(me, "merely-named", "--live");
    String untouched = share(me, "paths");
    me.update(base, "skillMarkdown", "Second.");
    me.cli("purge", "base", "--yes").ok();
    me.delete("merely-named");
    me.cli("restore", "merely-named").ok();
    assertThat(Stream.of(revoked, purged, deleted, untouched).map(this::statusOf))
        .containsExactly(404, 404, 404, 200);
  }

  @Test
  void itNeverHoldsMoreThanItsMakerMayShare() {
    CliUser owner = backend.newUser();
    String team = owner.newVault();
    String secret = owner.skill("secret", "", "vaultId", team);
    owner.admit(me, team, "admin");
    me.http()
        .rest("POST", "/links", object("sourceId", root, "targetId", secret, "kind", "depends_on"))
        .ok();
    String mine = share(me, "root");
    String theirs = share(me, secret);
    assertThat(texts(skillsOf(mine), "/name")).contains("secret");
    owner.admit(me, team, "member");
    assertThat(texts(skillsOf(mine), "/name")).doesNotContain("secret");
    owner.admit(me, team, "admin");
    assertThat(statusOf(theirs)).isEqualTo(404);
    backend.admin().rest("PATCH", "/users/" + me.name(), object("disabled", true)).ok();
    backend.admin().rest("PATCH", "/users/" + me.name(), object("disabled", false)).ok();
    assertThat(List.of(statusOf(mine), me.http().rest("GET", "/me", null).status()))
        .containsExactly(404, 401);
  }

  @Test
  void anImportedShareLinksToItsOwnCopies() {
    me.http()
        .rest("POST", "/links", object("sourceId", base, "targetId", root, "kind", "related"))
        .ok();
    String secret = share(me, "root").substring("/share/".length());
    CliUser other = backend.newUser();
    other.skill("base", "");
    JsonNode copied =
        other
            .http()
            .mutate("skills.importShare", object("shareId", secret))
            .ok()
            .at("/result/data");
    String copy = other.http().get("/skills/base-copy").path("id").asText();
    assertThat(other.linkTargets(copied.path("rootSkillId").asText())).containsExactly(copy);
    assertThat(other.linkTargets(copy)).containsExactly(copied.path("rootSkillId").asText());
  }
}
