package dev.skillstream.system;

import static dev.skillstream.system.Person.mention;
import static dev.skillstream.system.Person.texts;
import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Http;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Backend.class)
class ShareTest {
  private static final String INDEX = "/.well-known/agent-skills/index.json";

  private final Backend backend;
  private final Person me;
  private final Http stranger;
  private final String base;
  private final String root;

  ShareTest(Backend backend) {
    this.backend = backend;
    me = backend.newUser();
    stranger = me.http().as(null);
    me.skill("paths", "");
    me.skill("merely-named", "");
    base = me.skill("base", "First. Run `../paths/go.sh`.");
    root = me.skill("root", "See " + mention(base) + ", and perhaps `merely-named`.");
  }

  private String share(Person maker, Object... arguments) {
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
  void itHoldsWhatTheSkillNeedsFrozenOrLive() throws IOException {
    String frozen = share(me, "root");
    String live = share(me, "root", "--live");
    JsonNode before = skillsOf(frozen);
    assertThat(texts(before, "/name")).containsExactly("root", "base", "paths");
    me.update(base, "skillMarkdown", "Second.", "slug", "ground");
    assertThat(skillsOf(frozen)).isEqualTo(before);
    assertThat(texts(skillsOf(live), "/name")).containsExactly("root", "ground");
    try (InputStream zip =
        stranger.open(frozen + INDEX.replace("index.json", before.at("/0/url").asText())).body()) {
      assertThat("sha256:" + Contents.hash(zip.readAllBytes()))
          .isEqualTo(before.at("/0/digest").asText());
    }
    Http.Answer page = stranger.send("GET", frozen + "/resources/base/SKILL.md", null);
    assertThat(page.text()).contains("First.");
    assertThat(page.header("Referrer-Policy")).isEqualTo("no-referrer");
    assertThat(stranger.send("GET", frozen + "/raw/merely-named/SKILL.md", null).status())
        .isEqualTo(404);
    assertThat(backend.served().data().resolve("logs/server.log"))
        .content()
        .doesNotContain(frozen.substring("/share/".length()));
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
    Person owner = backend.newUser();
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
    Person other = backend.newUser();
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
