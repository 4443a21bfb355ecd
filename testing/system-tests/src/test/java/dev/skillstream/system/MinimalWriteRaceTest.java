package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Person;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Writes that do not wait for the tables still reach the skill that their slug means by then. */
class MinimalWriteRaceTest {
  @ParameterizedTest
  @EnumSource(Backend.class)
  void aSlugThatHasJustMovedMeansItsNewSkill(Backend backend) {
    Person me = backend.newUser();
    for (int round = 0; round < 15; round++) {
      String slug = "a" + round;
      String first = me.skill(slug, "first");
      minimal(me, "PATCH", "/skills/" + first, object("slug", "b" + round));
      String second =
          minimal(
              me,
              "POST",
              "/skills",
              object("slug", slug, "name", slug, "description", "d", "skillMarkdown", ""));
      assertThat(minimal(me, "PATCH", "/skills/" + slug, object("skillMarkdown", "second")))
          .isEqualTo(second);
    }
  }

  private static String minimal(Person me, String method, String path, JsonNode body) {
    return me.http().rest(method, path, body, "Prefer", "return=minimal").ok().path("id").asText();
  }
}
