package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RenamesTest {
  private static final String PREAMBLE =
      "Always check the result before you go on.\nThen say what you did.\n";

  @ParameterizedTest
  @ValueSource(ints = {100, 101, 1_010})
  void eachOfManyTextsWithOnePreambleIsFoundByItsOwnLines(int count) {
    List<Integer> numbers = IntStream.range(0, count).boxed().toList();

    Map<Integer, Integer> after =
        new Renames<>(numbers, numbers)
            .byContent(n -> text("Task " + n), n -> text("Task " + (count - 1 - n) + "\nEdited"))
            .after();

    assertThat(after)
        .hasSize(count)
        .allSatisfy((old, now) -> assertThat(old + now).isEqualTo(count - 1));
  }

  @Test
  void manyEqualCopiesArePairedInOrder() {
    List<Integer> numbers = IntStream.range(0, 200).boxed().toList();

    assertThat(new Renames<>(numbers, numbers).byContent(n -> text(""), n -> text("")).after())
        .hasSize(200)
        .allSatisfy((old, now) -> assertThat(now).isEqualTo(old));
  }

  private static Likeness text(String own) {
    return Likeness.ofFile((PREAMBLE + own).getBytes(UTF_8));
  }
}
