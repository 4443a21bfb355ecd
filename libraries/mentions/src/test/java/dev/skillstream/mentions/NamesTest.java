package dev.skillstream.mentions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamesTest {
  private static final Set<String> VAULT =
      Set.of("plan", "pdf", "pandas", "code-review", "flash-attn");

  private static String found(String text) {
    return Names.guess(text.replace("⏎", "\n"), "SKILL.md").stream()
        .filter(guess -> guess.counts(VAULT::contains))
        .map(Guess::name)
        .filter(name -> VAULT.contains(name.key()))
        .map(
            name ->
                name.key()
                    + ":"
                    + name.form().name().toLowerCase(Locale.ROOT)
                    + (name.required() ? "!" : ""))
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
          Run `code-review` last.                                ¦ code-review:code
          Use the `pdf` skill, then the plan skill.              ¦ pdf:code plan:prose
          For a roadmap, use `plan` instead.                     ¦ plan:code
          Skills like `pdf`, `plan`, and `other` help.           ¦ pdf:code plan:code
          Start with /plan or `/acme:pdf` or $code-review.       ¦ plan:slash pdf:plugin code-review:dollar
          ```⏎Skill("acme:plan")⏎sh ../pdf/scripts/a.sh⏎```      ¦ plan:call pdf:path!
          Text⏎## Related skills⏎- **Plan** - first⏎- **Code Review**: last ¦ plan:bold code-review:bold
          Text⏎## Required skills⏎- `pdf`                        ¦ pdf:code!
          | Skill | Does |⏎|---|---|⏎| pdf | plan |              ¦ pdf:prose
          ---⏎metadata:⏎  related-skills: pdf, plan⏎---          ¦ pdf:list plan:list
          ---⏎requires:⏎  - pdf⏎tags: [plan]⏎---                 ¦ pdf:list!
          ---⏎description: Not for audits (use code-review).⏎--- ¦ code-review:description
          For roadmaps, see plan or pdf.                         ¦ plan:prose pdf:prose
          ---⏎description: Reads. For roadmaps, see plan.⏎---    ¦ plan:description
          **Skills used**: `pdf` (for forms), `plan`             ¦ pdf:code plan:code
          Text⏎- `plan`: first⏎- `code-review`: last             ¦ plan:code code-review:code
          Text⏎- plan⏎- pdf⏎- pandas                             ¦ plan:prose pdf:prose pandas:prose
          Either `/plan` or `/pdf` will do.                      ¦ plan:slash pdf:slash
          审查请使用 `code-review`，或 pdf 技能                      ¦ code-review:code
          """)
  void aReferenceIsFoundInEachForm(String text, String expected) {
    assertThat(found(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @org.junit.jupiter.params.provider.ValueSource(
      strings = {
        "Make a plan, and save it as `pdf`.",
        "## Plan⏎1. **Plan** the work",
        "See `plan.md`, docs/plan and plan-b.",
        "A code-review checklist, and batch-code-review.",
        "GET /plan gives it",
        "https://example.com/skills/pdf/SKILL.md",
        "---⏎dependencies: [pandas]⏎description: Makes a plan as pdf⏎---",
        "The `flash-attn` package is fast.",
        "Try `flash-attn`.⏎```⏎pip install flash-attn⏎```",
        "Run `terraform plan`.⏎```sh⏎echo $plan⏎```",
        "This needs a plan skill.",
        "Visitors never see plan.",
        "Text⏎- `plan`: first⏎- `apply`: last",
        "Text⏎- plan⏎- pdf",
        "Sections: `/blog`, `/plan`",
        "Either `/plan` or `/team`",
        "├── Plan (/plan)",
        "- /code-review⏎- /blog/first-post",
        "| URL |⏎|---|⏎| /plan |",
        "Link to the /plan site from each page"
      })
  void anOrdinaryWordALibraryOrAPartIsNone(String text) {
    assertThat(found(text)).isEmpty();
  }

  @Test
  void onlyWhatMustBeASkillIsPlain() {
    assertThat(
            Names.find(
                "Use the `gone` skill.\r\nRun `some-tool`.\r\nA **well-made** skill.", "SKILL.md"))
        .filteredOn(Name::plain)
        .extracting(Name::key, Name::line)
        .containsExactly(tuple("gone", 1));
  }

  @Test
  void oldLineEndsAndUnbreakableSpacesChangeNothing() {
    assertThat(Names.find("---\rrequires: a\r---\rthe\u00A0pdf\u00A0skill", "SKILL.md"))
        .extracting(Name::key, Name::line)
        .containsExactly(tuple("a", 2), tuple("pdf", 4));
  }

  @Test
  void codeNamesTheSkillsOwnFiles() {
    assertThat(
            OwnFiles.find(
                "run.py in prose\n`b.md`\n```\n$DIR/scripts/run.py /tmp/c.md\n```",
                "docs/a.md",
                Set.of("docs/b.md", "scripts/run.py", "c.md"),
                "me"))
        .extracting(Name::path, Name::line)
        .containsExactly(tuple("docs/b.md", 2), tuple("scripts/run.py", 4));
  }

  @Test
  void onlyNamesInProseBecomeLinksAndOnlyOnce() {
    Function<String, String> paths = key -> VAULT.contains(key) ? "../" + key + "/SKILL.md" : null;
    String linked =
        NameLinks.link("Use `code-review` and /plan, `/plan now`.\n\n    /plan\n", "a/b.md", paths);
    assertThat(linked)
        .isEqualTo(
            "Use [`code-review`](../../code-review/SKILL.md) and [/plan](../../plan/SKILL.md),"
                + " `/plan now`.\n\n"
                + "    /plan\n");
    assertThat(NameLinks.link(linked, "a/b.md", paths)).isEqualTo(linked);
  }

  @Test
  void anyTextGivesNamesInOrderThatLieWhereTheySay() {
    Random random = new Random(7);
    List<String> pieces =
        List.of(
            "`",
            "**",
            "/",
            "$",
            ":",
            "../",
            " ",
            "\n",
            "\r",
            "---\n",
            "plan",
            "a-b",
            " skill",
            "## Skills\n",
            "|",
            "- ",
            "->",
            "=>",
            "requires: ",
            "技能",
            "[[",
            "\"",
            "```\n",
            ",");
    for (int i = 0; i < 20_000; i++) {
      String text =
          random.ints(14, 0, pieces.size()).mapToObj(pieces::get).collect(Collectors.joining());
      int end = 0;
      for (Name name : Names.find(text, "SKILL.md")) {
        assertThat(name.start()).as(text).isGreaterThanOrEqualTo(end);
        assertThat(Name.keyOf(text.substring(name.start(), name.end()))).isEqualTo(name.key());
        end = name.end();
      }
      assertThat(NameLinks.link(text, "SKILL.md", key -> "../x/SKILL.md").length())
          .isGreaterThanOrEqualTo(text.length());
    }
  }

  @Test
  void aScriptNamesSkillsByPathAndAnAgentsSettingsByDollar() {
    assertThat(
            ScriptNames.find(
                "cat ../data/a.csv\n"
                    + "python ../pdf/scripts/a.py $my-var\n"
                    + "curl https://example.com/skills/plan/x",
                "scripts/go.sh"))
        .extracting(Name::key, Name::line, Name::path)
        .containsExactly(tuple("pdf", 2, "scripts/a.py"));
    assertThat(ScriptNames.find("default_prompt: Use $plan now", "agents/openai.yaml"))
        .extracting(Name::key)
        .containsExactly("plan");
  }
}
