package dev.skillstream.naming;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RespellingTest {
  @Test
  void certainReferencesAreRewritten() {
    Respelling.Result result =
        rename(
            "code-review",
            "peer-review",
            "Use the `code-review` skill, and run ../code-review/go.sh",
            false);

    assertThat(result.text())
        .isEqualTo("Use the `peer-review` skill, and run ../peer-review/go.sh");
    assertThat(result.rewritten()).isEqualTo(2);
    assertThat(result.lostAt()).isEqualTo(-1);
  }

  @Test
  void theSameWordInProseIsLeftAndListed() {
    Respelling.Result result = rename("review", "audit", "We review each change.", false);

    assertThat(result.text()).isEqualTo("We review each change.");
    assertThat(result.left()).containsExactly(new Respelling.Left(3, 9, false));
  }

  @Test
  void aPlaceThatIsPickedIsRewrittenToo() {
    Respelling.Result result = rename("review", "audit", "We review each change.", true);

    assertThat(result.text()).isEqualTo("We audit each change.");
    assertThat(result.left()).isEmpty();
  }

  @Test
  void aNameInTitleCaseStaysInTitleCase() {
    assertThat(rename("review", "peer-review", "# Review", true).text()).isEqualTo("# Peer Review");
  }

  @Test
  void aLongerNameThatHoldsTheOldOneIsNotTouched() {
    Respelling.Result result = rename("review", "audit", "Use the `review-bot` skill.", true);

    assertThat(result.text()).isEqualTo("Use the `review-bot` skill.");
  }

  @Test
  void anOrdinaryWordIsCalledASkillWhereItWouldNotCountAlone() {
    Respelling.Result result =
        rename("code-review", "audit", "First run `code-review`, then ship.", false);

    assertThat(result.text()).isEqualTo("First run `audit` skill, then ship.");
    assertThat(result.lostAt()).isEqualTo(-1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "### Copywriting",
        "### copywriting",
        "### Copywriting: the basics",
        "### **Copywriting** tips",
        "> ### Copywriting",
        "Copywriting\n---",
        "copywriting\n---",
        "**Copywriting**",
        "**copywriting:**",
        "- Copywriting: short sentences",
        "| Copywriting | Daily |"
      })
  void anOrdinaryWordThatOnlyItsPlaceMakesANameIsListedAndNotRewritten(String line) {
    String text = "## Skills\n\n" + line + "\n";
    for (String slug : List.of("sales-copy", "prose")) {
      Respelling.Result result = rename("copywriting", slug, text, false);
      assertThat(result.text()).isEqualTo(text);
      assertThat(result.left()).hasSize(1);
    }
  }

  @Test
  void aTitleOfSeveralWordsIsLeftTooAndStaysATitleIfItIsPicked() {
    for (String title : List.of("### Follow-Up", "**Follow Up**")) {
      assertThat(rename("follow-up", "chase", "## Skills\n\n" + title, false).edits()).isEmpty();
    }
    assertThat(rename("copywriting", "sales-copy", "## Skills\n### Copywriting", true).text())
        .isEqualTo("## Skills\n### Sales Copy");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      value = {
        "'### `copywriting`' > '### `sales-copy`'",
        "- copywriting: for pages > - sales-copy: for pages",
        "- **Copywriting**: for pages > - **Sales Copy**: for pages",
        "Use the Copywriting skill. > Use the sales-copy skill."
      })
  void whatIsWrittenAsANameIsStillRewritten(String before, String after) {
    assertThat(rename("copywriting", "sales-copy", "## Skills\n\n" + before, false).text())
        .isEqualTo("## Skills\n\n" + after);
  }

  private static Respelling.Result rename(
      String oldSlug, String slug, String text, boolean pickAll) {
    NameTable<String> before = new NameTable<>();
    before.add("renamed", oldSlug, List.of());
    return new Respelling(before, "renamed", oldSlug, slug, Set.of(oldSlug), Set.of())
        .apply(NamedTexts.of("", Set.of(), "api"), "", "SKILL.md", text, start -> pickAll);
  }

  @Test
  void onlyTheNamesThatMeanTheSkillInTheirOwnPluginAreRewritten() {
    NameTable<String> before = new NameTable<>();
    before.add("renamed", "data", "data-lint-code", List.of("lint-code"));
    before.add("namesake", "web", "lint-code", List.of());
    Respelling respelling =
        new Respelling(
            before,
            "renamed",
            "data-lint-code",
            "tidy-up",
            Set.of("data-lint-code", "lint-code"),
            Set.of());
    String text = "Run `lint-code`, then /data:lint-code, /web:lint-code or /other:lint-code.";
    NamedTexts texts = NamedTexts.of("", Set.of(), "api");

    assertThat(
            Stream.of("data", "web", "third")
                .map(
                    plugin ->
                        respelling.apply(texts, plugin, "SKILL.md", text, start -> false).text()))
        .containsExactly(
            "Run `tidy-up`, then /data:tidy-up, /web:lint-code or /other:lint-code.",
            "Run `lint-code`, then /data:tidy-up, /web:lint-code or /other:lint-code.",
            "Run `lint-code`, then /data:tidy-up, /web:lint-code or /other:lint-code.");
  }

  @Test
  void aPrefixIsDoubtfulWhereTheSkillsPluginIsNotKnown() {
    Respelling.Result result = rename("code-review", "audit-it", "Run /other:code-review.", false);

    assertThat(result.edits()).isEmpty();
    assertThat(result.left()).containsExactly(new Respelling.Left(11, 22, true));
  }
}
