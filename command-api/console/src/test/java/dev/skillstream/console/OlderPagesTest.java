package dev.skillstream.console;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Person;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The link at the end of a long list leads to the rest of it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OlderPagesTest {
  private static final Pattern NEXT = Pattern.compile("href=\"(\\?cursor=[^\"]+)\"");
  private static final Pattern NAME = Pattern.compile("paged-\\d+");
  private static final int MOST_PAGES = 20;

  private final Person me = ConsoleServer.SQLITE.newUser();
  private final String vault = me.newVault();
  private final List<String> names = IntStream.range(0, 501).mapToObj(n -> "paged-" + n).toList();
  private final String cookie =
      me.http()
          .as(null)
          .send(
              "POST",
              "/sign-in",
              "token=" + me.http().token(),
              "Content-Type",
              "application/x-www-form-urlencoded")
          .header("Set-Cookie")
          .replaceFirst(";.*", "");

  OlderPagesTest() {
    // The activity has a row for each command.
    names.forEach(
        name ->
            me.submit(
                vault,
                object(
                    "type",
                    "SkillCreated",
                    "slug",
                    name,
                    "name",
                    name,
                    "description",
                    "d",
                    "markdown",
                    "")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/activity"})
  void eachSkillIsOnOnePageOfAVaultsList(String list) {
    List<String> found = new ArrayList<>();
    String query = "";
    for (int page = 0; page < MOST_PAGES; page++) {
      String html =
          me.http()
              .as(null)
              .send("GET", "/vaults/" + vault + list + query, null, "Cookie", cookie)
              .text();
      NAME.matcher(html).results().map(name -> name.group()).distinct().forEach(found::add);
      Matcher next = NEXT.matcher(html);
      if (!next.find()) {
        break;
      }
      query = next.group(1);
    }

    assertThat(found).containsExactlyInAnyOrderElementsOf(names);
  }
}
