package dev.skillstream.naming;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NameTableTest {
  private final NameTable<String> names = new NameTable<>();

  @Test
  void aSlugWinsOverAnotherSkillsAlias() {
    names.add("first", "login", List.of("auth"));
    names.add("second", "auth", List.of());

    assertThat(meant("auth", "")).isEqualTo("second");
  }

  @Test
  void anAliasMeansTheOnlySkillThatHasIt() {
    names.add("first", "login", List.of("auth"));

    assertThat(meant("auth", "")).isEqualTo("first");
  }

  @Test
  void anAliasThatTwoSkillsHaveIsKnownButMeansNeither() {
    names.add("first", "login", List.of("auth"));
    names.add("second", "tokens", List.of("auth"));

    assertThat(meant("auth", "")).isNull();
    assertThat(names.knows("auth")).isTrue();
  }

  @Test
  void aliasesAreTheNameAndTheFolderWhereTheyDifferFromTheSlug() {
    assertThat(NameTable.aliases("review", "Code Review", "reviews"))
        .containsExactly("code-review", "reviews");
    assertThat(NameTable.aliases("code-review", "Code Review", "code-review")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"code-reveiw,code-review", "review,code-review", "deploy-now,deploy", "billing,"})
  void theNearestSlugIsATypoAwayOrSharesWholeWords(String name, @Nullable String nearest) {
    names.add("first", "code-review", List.of());
    names.add("second", "deploy", List.of());

    assertThat(names.nearest(name)).isEqualTo(nearest);
  }

  @ParameterizedTest
  @CsvSource({
    "lint, web, FOUND, web's",
    "lint, data, FOUND, data's",
    "lint, docs, AMBIGUOUS,",
    "lint, '', AMBIGUOUS,",
    "data:lint, web, FOUND, data's",
    "docs:lint, web, MISSING,",
    "other:lint, web, FOREIGN,",
    "other:lint, '', FOREIGN,",
    "publish, web, FOUND, docs's",
    "loose, web, FOUND, nobody's",
    "other:loose, '', ASSUMED, nobody's",
    "other:loose, web, FOREIGN,",
    "web:loose, '', MISSING,"
  })
  void aNameMeansItsOwnPluginsSkillFirstAndThenTheOnlyOne(
      String written, String from, Meaning.Kind kind, String skill) {
    names.add("web's", "web", "lint", List.of());
    names.add("data's", "data", "data-lint", List.of("lint"));
    names.add("docs's", "docs", "publish", List.of());
    names.add("nobody's", "loose", List.of());
    String[] parts = written.split(":", -1);

    assertThat(names.resolve(parts[parts.length - 1], parts.length == 2 ? parts[0] : null, from))
        .isEqualTo(new Meaning<>(kind, skill));
  }

  private String meant(String key, String from) {
    return names.resolve(key, null, from).skill();
  }
}
