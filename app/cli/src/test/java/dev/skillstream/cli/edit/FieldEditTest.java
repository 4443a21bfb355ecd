package dev.skillstream.cli.edit;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.mention;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An edit changes what was edited. */
class FieldEditTest {
  private static final String PAGE =
      "---\n"
          + "# Reviewed\n"
          + "name: review\n"
          + "description: >\n"
          + "  Check the old\n"
          + "  code\n"
          + "version: 2.0.0\n"
          + "allowed-tools: [Read, Grep]\n"
          + "---\n"
          + "Text\n";

  private final CliUser me = CliServer.SQLITE.newUser();

  @TempDir Path work;

  @Test
  void aFieldChangesInTheBlockAndInTheJsonAndARevertTakesItBack() throws IOException {
    me.cli("import", Folders.write(work.resolve("in"), "review/SKILL.md", PAGE)).ok();
    JsonNode edited = me.update("review", "description", "Check the new code");
    assertThat(edited.at("/frontmatter/description").asText()).isEqualTo("Check the new code");
    assertThat(exported("review")).isEqualTo(PAGE.replace("old", "new"));
    me.update(
        "review", "frontmatter", ((ObjectNode) edited.path("frontmatter")).put("version", "2.1.0"));
    assertThat(exported("review")).isEqualTo(PAGE.replace("old", "new").replace("2.0.0", "2.1.0"));
    me.cli("revert", "review", "--to", 1).ok();
    assertThat(exported("review")).isEqualTo(PAGE);
    me.cli("duplicate", "review", "--slug", "second", "--name", "second").ok();
    assertThat(exported("second")).isEqualTo(PAGE.replace("name: review", "name: second"));
  }

  @Test
  void aRevertToAVersionWithoutABlockDropsTheBlock() {
    me.skill("plain", "");
    me.update(
        "plain",
        "header",
        "---\n# Mine\nname: plain\ndescription: Other\n---\n",
        "description",
        "Other");
    me.cli("revert", "plain", "--to", 1).ok();
    assertThat(me.http().get("/skills/plain").path("header").isNull()).isTrue();
  }

  /** On the examples, and on the shared corpus where it lies beside the checkout. */
  @Test
  void oneWordOfEachDescriptionChangesThatWordOfTheExportAlone() throws IOException {
    Path corpus = Workspace.CHECKOUT.resolveSibling("shared/corpus");
    me.cli("import", Files.isDirectory(corpus) ? corpus : Workspace.CORPUS).ok();
    me.cli("export", work.resolve("before")).ok();
    JsonNode skills = me.http().get("/skills?vault=personal&limit=1000").path("items");
    for (JsonNode skill : skills) {
      String description = skill.path("description").asText();
      List<MatchResult> words = Pattern.compile("\\p{L}+").matcher(description).results().toList();
      MatchResult word = words.get(words.size() / 2);
      me.update(
          skill.path("id").asText(),
          "description",
          description.substring(0, word.start()) + "Zq9" + description.substring(word.end()));
    }
    me.cli("export", work.resolve("after")).ok();
    Map<String, String> before = Folders.read(work.resolve("before"));
    Map<String, String> after = Folders.read(work.resolve("after"));
    after.entrySet().removeIf(file -> file.getValue().equals(before.get(file.getKey())));
    assertThat(after)
        .hasSize(skills.size())
        .allSatisfy(
            (path, text) -> {
              String[] around = text.split("Zq9", 2);
              assertThat(before.get(path)).startsWith(around[0]).endsWith(around[1]);
              assertThat(
                      before
                          .get(path)
                          .substring(
                              around[0].length(), before.get(path).length() - around[1].length()))
                  .doesNotContainAnyWhitespaces();
            });
  }

  @Test
  void aCopyInAnotherVaultMentionsTheNamesakesThere() {
    String team = me.newVault();
    JsonNode check =
        me.create(
            "check",
            "",
            "vaultId",
            team,
            "resources",
            List.of(object("path", "a.md", "content", "")));
    String deploy =
        me.skill(
            "deploy",
            mention(check.path("id").asText())
                + "[[resource:"
                + check.at("/resources/0/id").asText()
                + "]]",
            "vaultId",
            team);
    me.cli("duplicate", deploy, "--vault", "personal")
        .failsWith(1, "duplicate check into this vault under the same slug");
    me.cli("duplicate", check.path("id").asText(), "--vault", "personal").ok();
    JsonNode copy = me.http().get("/skills/check?vault=personal");
    String second =
        me.cli("duplicate", deploy, "--vault", "personal", "--json").json().path("id").asText();
    assertThat(me.linkTargets(second))
        .containsExactlyInAnyOrder(copy.path("id").asText(), copy.at("/resources/0/id").asText());
  }

  private String exported(String slug) throws IOException {
    me.cli("export", work.resolve("out")).ok();
    return Files.readString(work.resolve("out").resolve(slug).resolve("SKILL.md"));
  }
}
