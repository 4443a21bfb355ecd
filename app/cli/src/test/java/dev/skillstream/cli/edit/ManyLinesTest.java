package dev.skillstream.cli.edit;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.json.Json;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command line sends and fetches long lists in several requests. */
class ManyLinesTest {
  private final CliUser me = CliServer.SQLITE.newUser();

  /** A request ends after 500 commands, or after 4 MiB. */
  @ParameterizedTest
  @CsvSource({"501, 0", "6, 1000000"})
  void submitAnswersEachLineOnceInOrder(int lines, int padding) {
    String input =
        IntStream.rangeClosed(1, lines)
            .mapToObj(n -> object("commandId", me.name() + n, "changes", List.of(creation(n))))
            .map(command -> command + " ".repeat(padding) + "\n")
            .collect(Collectors.joining());

    assertThat(CliUser.run(me.environment(), input, "submit", "-").ok().out().lines())
        .map(Json::parse)
        .map(answer -> answer.path("line") + " " + answer.path("commandId").asText())
        .isEqualTo(
            IntStream.rangeClosed(1, lines)
                .mapToObj(n -> n + " " + me.id() + ":" + me.name() + n)
                .toList());
  }

  @Test
  void listGoesOnPastItsFirstPagesAndStopsAtItsLimit() {
    me.submit(
        me.personalVault(),
        IntStream.range(0, 1_001).mapToObj(ManyLinesTest::creation).toArray(JsonNode[]::new));

    List<String> all = listed("--all");

    assertThat(all).hasSize(1_001).doesNotHaveDuplicates();
    assertThat(listed("--limit=500")).isEqualTo(all.subList(0, 500));
    assertThat(listed("--limit=501")).isEqualTo(all.subList(0, 501));
  }

  private List<String> listed(String option) {
    return me
        .cli("list", option, "--vault", "personal", "--json")
        .json()
        .findValuesAsText("name")
        .stream()
        .filter(name -> name.startsWith("Skill "))
        .toList();
  }

  private static JsonNode creation(int n) {
    return object(
        "type",
        "SkillCreated",
        "slug",
        "s" + n,
        "name",
        "Skill " + n,
        "description",
        "d",
        "markdown",
        "");
  }

  @Test
  void aLineWhoseIdWasUsedForOtherContentFails() {
    String input =
        IntStream.of(1, 2)
            .mapToObj(n -> object("commandId", "same", "changes", List.of(creation(n))) + "\n")
            .collect(Collectors.joining());

    CliUser.run(me.environment(), input, "submit", "-")
        .failsWith(1, "line 2: this command id was first used");
  }
}
