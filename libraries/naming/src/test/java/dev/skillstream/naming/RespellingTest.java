package dev.skillstream.naming;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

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

  private static Respelling.Result rename(
      String oldSlug, String slug, String text, boolean pickAll) {
    NameTable<String> before = new NameTable<>();
    before.add("renamed", oldSlug, List.of());
    return new Respelling(before, "renamed", oldSlug, slug, Set.of(oldSlug), Set.of())
        .apply(NamedTexts.of("", Set.of(), "api"), "SKILL.md", text, start -> pickAll);
  }
}
