package dev.skillstream.system;

import static dev.skillstream.testbed.Person.mention;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What a share link serves, and that the server's log never holds its secret. */
@ParameterizedClass
@EnumSource(Backend.class)
class ShareLinkTest {
  private static final String INDEX = "/.well-known/agent-skills/index.json";

  private final Backend backend;
  private final CliUser me;
  private final Http stranger;
  private final String base;
  private final String root;

  ShareLinkTest(Backend backend) {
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
}
