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

    assertThat(names.get("auth")).isEqualTo("second");
  }

  @Test
  void anAliasMeansTheOnlySkillThatHasIt() {
    names.add("first", "login", List.of("auth"));

    assertThat(names.get("auth")).isEqualTo("first");
  }

  @Test
  void anAliasThatTwoSkillsHaveIsKnownButMeansNeither() {
    names.add("first", "login", List.of("auth"));
    names.add("second", "tokens", List.of("auth"));

    assertThat(names.get("auth")).isNull();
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
}
