package dev.skillstream.cli.graph;

import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(CliServer.class)
class NamedReferencesTest {
  private final CliServer backend;
  private final CliUser me;
  private final Http http;
  @TempDir Path folder;

  NamedReferencesTest(CliServer backend) {
    this.backend = backend;
    me = backend.newUser();
    http = me.http();
  }

  private List<String> references(String query) {
    return http.get("/vaults/personal/named-references" + query)
        .path("items")
        .valueStream()
        .map(
            one ->
                one.path("sourcePath").asText()
                    + ":"
                    + one.path("line")
                    + " "
                    + one.path("targetSlug").asText())
        .toList();
  }

  private void write(String path, String text) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    Files.writeString(folder.resolve(path), text);
  }

  private void collection() throws IOException {
    write(
        "in/plan/SKILL.md",
        "---\nname: acme-plan\ndescription: Plans\n---\nStart me with /plan.\n");
    write(
        "in/ship/SKILL.md",
        "---\n"
            + "name: ship\n"
            + "description: Ships (use acme-plan first)\n"
            + "requires: [acme-plan]\n"
            + "---\n"
            + "Make a plan with `/plan`.\n"
            + "Then use the `acme-plans` skill, and run `scripts/go.sh`.\n");
    write("in/ship/scripts/go.sh", "true\n");
    write("in/ship/notes.md", "See the `plan` skill.\n");
  }

  @Test
  void pagesOfBacklinksGoOnFromLinksToNames() {
    String id = me.skill("code-review", "");
    me.skill("a", Person.mention(id) + " `code-review` `code-review`");
    List<String> origins = new ArrayList<>();
    for (String cursor = ""; cursor != null; ) {
      JsonNode page =
          http.get(
              "/skills/code-review/backlinks?named=true&limit=1"
                  + (cursor.isEmpty() ? "" : "&cursor=" + cursor));
      origins.addAll(texts(page.path("items"), "/origin"));
      cursor = page.path("nextCursor").textValue();
    }
    assertThat(origins).containsExactly("markdown-auto", "named", "named");
    assertThat(me.cli("references", "code-review").ok().out()).doesNotContain("named");
    assertThat(me.cli("references", "code-review", "--named").ok().out())
        .contains("a/SKILL.md:5 -> code-review [named]");
  }

  @Test
  void reportAndValidateNoteDanglingNames() throws IOException {
    collection();
    me.cli("import", folder.resolve("in")).ok();
    assertThat(me.cli("report", "--named").ok().out())
        .contains("ship/SKILL.md:7 -> acme-plans; did you mean acme-plan?")
        .doesNotContain("go.sh");
    assertThat(me.cli("report", "--strict").exitCode()).isOne();
    CliUser.Run checked = me.cli("validate", folder.resolve("in"), "--lenient").ok();
    assertThat(checked.out() + checked.err())
        .contains("ship/SKILL.md:7", "did you mean acme-plan?");
  }

  @Test
  void renameRespellsEveryReferenceInOneCommandAndLeavesTheWord() throws IOException {
    collection();
    me.cli("import", folder.resolve("in")).ok();
    assertThat(me.cli("rename", "acme-plan", "road-map", "--dry-run").ok().out())
        .contains("+See the `road-map` skill.");
    me.cli("rename", "acme-plan", "ship", "--yes").failsWith(1, "ship");
    long before = http.get("/vaults").at("/items/0/sequence").asLong();
    me.cli("rename", "acme-plan", "road-map", "--yes").ok();
    assertThat(http.get("/vaults").at("/items/0/sequence").asLong()).isEqualTo(before + 1);
    me.cli("export", folder.resolve("out")).ok();
    assertThat(folder.resolve("out/road-map/SKILL.md"))
        .hasContent("---\nname: road-map\ndescription: Plans\n---\nStart me with /road-map.\n");
    assertThat(folder.resolve("out/ship/SKILL.md"))
        .hasContent(
            "---\n"
                + "name: ship\n"
                + "description: Ships (use road-map first)\n"
                + "requires: [road-map]\n"
                + "---\n"
                + "Make a plan with `/road-map`.\n"
                + "Then use the `acme-plans` skill, and run `scripts/go.sh`.\n");
    assertThat(http.get("/skills/ship").path("description").asText())
        .isEqualTo("Ships (use road-map first)");
  }

  @Test
  void renameFailsAsAWholeIfATextChangedSinceItsDiff() {
    me.skill("auth", "");
    me.skill("api", "Use /auth.");
    String plan =
        http.rest("POST", "/skills/auth/rename?dryRun=true", Http.object("slug", "login"))
            .ok()
            .path("plan")
            .asText();
    me.update("api", "skillMarkdown", "Use /auth twice.");
    assertThat(
            http.rest("POST", "/skills/auth/rename", Http.object("slug", "login", "plan", plan))
                .status())
        .isEqualTo(412);
    for (int attempt = 0; attempt < 2; attempt++) {
      http.rest(
              "POST",
              "/skills/auth/rename",
              Http.object("slug", "login"),
              "Idempotency-Key",
              "once")
          .ok();
    }
    assertThat(http.get("/skills/api").path("originalMarkdown").asText())
        .isEqualTo("Use /login twice.");
    assertThat(http.get("/skills/login").path("name").asText()).isEqualTo("login");
  }

  @Test
  void linkNamesMakesMentionsOfThemOnce() throws IOException {
    collection();
    me.cli("import", folder.resolve("in"), "--link-names").ok();
    String plan = http.get("/skills/acme-plan").path("id").asText();
    assertThat(http.get("/skills/ship").path("originalMarkdown").asText())
        .contains("Make a plan with [`/plan`](" + Person.mention(plan) + ").");
    assertThat(http.get("/skills/acme-plan/backlinks").path("items")).hasSize(2);
    assertThat(me.cli("import", folder.resolve("in"), "--link-names").ok().out())
        .contains("2 unchanged");
    assertThat(references("")).doesNotContain("notes.md:1 acme-plan");
    me.cli("rename", "acme-plan", "road-map", "--yes").ok();
    assertThat(http.get("/skills/ship").path("originalMarkdown").asText())
        .contains("[`/road-map`](");
  }
}
