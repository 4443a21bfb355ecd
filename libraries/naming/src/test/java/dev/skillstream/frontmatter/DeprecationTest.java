package dev.skillstream.frontmatter;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeprecationTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"deprecated": true, "superseded_by": "New Deploy"}                    |        | new-deploy
          {"status": "Deprecated", "superseded-by": "platform/deploy"}           |        | platform:deploy
          {"metadata": {"deprecated": "Too old", "replaced-by": ["a", "b"]}}     | Too old | a
          {"metadata": {"status": "deprecated"}, "replaced_by": "see https://x"} |        |
          """)
  void theUsualSpellingsAreRead(String frontmatter, String reason, String replacedBy) {
    assertThat(Deprecation.in(frontmatter)).isEqualTo(new Deprecation(reason, replacedBy));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"deprecated\": false}",
        "{\"metadata\": {\"deprecated\": \"no\"}}",
        "{\"deprecated\": null}",
        "{\"description\": \"Finds deprecated calls\", \"superseded_by\": \"x\"}",
        "{\"deprecated\": [\"old-flag\"]}"
      })
  void theWordAloneDeprecatesNothing(String frontmatter) {
    assertThat(Deprecation.in(frontmatter)).isNull();
  }
}
