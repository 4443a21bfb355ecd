package dev.skillstream.cli.edit;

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
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A guess may be shown, but must not rewrite text unasked. */
@ParameterizedClass
@EnumSource(CliServer.class)
class RenameTest {
  private final CliUser me;
  private final Http http;
  @TempDir Path folder;

  RenameTest(CliServer backend) {
    me = backend.newUser();
    http = me.http();
  }

  private String text(String skill) {
    return http.get("/skills/" + skill).path("originalMarkdown").asText();
  }

  private List<String> references() {
    return http.get("/vaults/personal/named-references?limit=1000")
        .path("items")
        .valueStream()
        .map(
            one ->
                one.path("sourceSkillId").asText()
                    + one.path("sourcePath")
                    + one.path("line")
                    + one.path("targetSkillId"))
        .toList();
  }

  @Test
  void routesAndWordsAreListedAndRewrittenOnlyIfPicked() {
    me.skill("pricing", "");
    me.skill(
        "site",
        "For tiers, see pricing.\nSections: `/blog`, `/pricing`\n\n\n\nGood pricing sells.");
    me.skill("other", "Maybe `/pricing` fits.");
    assertThat(me.cli("rename", "pricing", "price-plans", "--dry-run").ok().err())
        .containsSubsequence(
            "may be references",
            "other/SKILL.md:5: Maybe `/pricing` fits.",
            "only the same word",
            "site/SKILL.md:6",
            "site/SKILL.md:10: Good pricing sells.");
    JsonNode plan =
        http.rest("POST", "/skills/pricing/rename?dryRun=true", Http.object("slug", "price-plans"))
            .ok();
    assertThat(
            http.rest(
                    "POST",
                    "/skills/pricing/rename",
                    Http.object("slug", "price-plans", "also", List.of("stale")))
                .status())
        .isEqualTo(412);
    http.rest(
            "POST",
            "/skills/pricing/rename",
            Http.object(
                "slug",
                "price-plans",
                "plan",
                plan.path("plan"),
                "also",
                List.of(plan.at("/left/0/id"))))
        .ok();
    assertThat(text("site"))
        .isEqualTo(
            "For tiers, see price-plans.\n"
                + "Sections: `/blog`, `/pricing`\n\n\n\n"
                + "Good pricing sells.");
    assertThat(text("other")).isEqualTo("Maybe `/price-plans` fits.");
  }

  @Test
  void aRenameToOneWordWritesAFormThatStillCounts() {
    me.skill("code-review", "");
    me.skill("ship", "First run `code-review`, then ship.\n\nLast comes **code-review**.");
    List<String> before = references();
    me.cli("rename", "code-review", "review", "--yes").ok();
    assertThat(text("ship"))
        .isEqualTo("First run `review` skill, then ship.\n\nLast comes **review** skill.");
    assertThat(references()).hasSize(2).isEqualTo(before);
  }

  @Test
  void aRenameKeepsTheQuotesAndTheCommentOfTheName() {
    String header = "---\nname: \"odd\"   # why\ndescription: d\n---\n";
    me.skill("odd", "", "name", "odd", "description", "d", "header", header);
    me.cli("rename", "odd", "even", "--yes").ok();
    assertThat(me.http().get("/skills/even").path("header").asText())
        .isEqualTo(header.replace("odd", "even"));
  }

  @Test
  void aRenameTakesOverNoReferenceAndNoLabelOfAnotherSkill() {
    String pdf = me.skill("pdf-v2", "", "name", "pdf-tools");
    me.skill("other-one", "");
    me.skill("user", "Use the `pdf-tools` skill. [`other-one`](" + Person.mention(pdf) + ")");
    me.cli("rename", "other-one", "pdf-tools", "--yes")
        .failsWith(1, "user/SKILL.md:5 would come to mean this skill");
    me.cli("rename", "other-one", "new-one", "--yes").ok();
    assertThat(text("user")).contains("[`other-one`]");
    assertThat(texts(me.update("new-one", "slug", "pdf-tools").path("warnings"), ""))
        .singleElement()
        .asString()
        .contains("also a name of pdf-v2", "user/SKILL.md:5");
  }

  @Test
  void everyOtherWayToChangeANameWarns() {
    String id = me.skill("old-name", "");
    me.skill("user", "Use the `old-name` skill, or the `new-name` skill.");
    assertThat(me.update(id, "description", "Other").has("warnings")).isFalse();
    assertThat(
            http.mutate(
                    "skills.update", Http.object("id", id, "slug", "new-name", "name", "new-name"))
                .text())
        .contains(
            "no longer called \\\"old-name\\\", which is still used at user/SKILL.md:5",
            "\"slug\":\"new-name\"");
    assertThat(me.cli("revert", id, "--to", 1).ok().err())
        .contains("warning: the skill is no longer called \"new-name\"");
    me.update(id, "name", "Display");
    me.delete(id);
    assertThat(me.cli("restore", id, "--slug", "third").ok().err())
        .contains("no longer called \"old-name\"");
  }

  @Test
  void anAuthorOverrulesAGuessInAllOfASkillsTexts() throws IOException {
    Folders.write(
        folder,
        "in/lint/SKILL.md",
        Folders.page("lint", ""),
        "in/user/SKILL.md",
        "---\n"
            + "name: user\n"
            + "description: d\n"
            + "metadata:\n"
            + "  ignore-names: lint, gone\n"
            + "---\n"
            + "Use the `lint` skill, or the `gone` skill.\n",
        "in/user/more.md",
        "Run /lint.");
    me.cli("validate", folder.resolve("in"), "--strict").ok();
    me.cli("import", folder.resolve("in")).ok();
    assertThat(references()).isEmpty();
    me.update("user", "frontmatter", Http.object());
    assertThat(references()).hasSize(2);
  }

  @Test
  void renamingAndRenamingBackGivesTheSameGraphAndBytes() throws IOException {
    List<String> forms =
        List.of(
            "Use the `%s` skill.",
            "Run /%s now.",
            "For more, see %s.",
            "sh ../%s/scripts/a.sh",
            "Plain %s words.",
            "- `%s`: an entry",
            "Pages: /blog, /%s",
            "**Skills used**: `%s`",
            "Use $%s.",
            "`%s`",
            "");
    List<String> slugs = List.of("plan", "code-review", "pdf", "ship-it-now");
    Random random = new Random(26);
    for (String slug : slugs) {
      String text =
          Stream.generate(
                  () ->
                      forms
                          .get(random.nextInt(forms.size()))
                          .formatted(slugs.get(random.nextInt(slugs.size()))))
              .limit(30)
              .collect(Collectors.joining("\n"));
      Folders.write(
          folder,
          "in/" + slug + "/SKILL.md",
          "---\nname: \"" + slug + "\"\ndescription: For forms, see pdf.\n---\n" + text,
          "in/" + slug + "/scripts/a.sh",
          "python ../plan/scripts/a.sh\n",
          "in/" + slug + "/agents/openai.yaml",
          "prompt: Use $" + slug + "\n");
    }
    me.cli("import", folder.resolve("in")).ok();
    List<String> graph = references();
    for (String slug : slugs) {
      me.cli("rename", slug, "some-other", "--yes").ok();
      assertThat(http.get("/skills/some-other").path("resources").toString())
          .contains("Use $some-other")
          .contains(slug.equals("plan") ? "../some-other/" : "../plan/");
      me.cli("rename", "some-other", slug, "--yes").ok();
    }
    me.cli("export", folder.resolve("out")).ok();
    assertThat(Folders.read(folder.resolve("out")))
        .containsAllEntriesOf(Folders.read(folder.resolve("in")));
    assertThat(references()).isEqualTo(graph);
  }
}
