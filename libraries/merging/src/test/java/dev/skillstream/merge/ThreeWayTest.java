package dev.skillstream.merge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThreeWayTest {
  private final ThreeWay merge = new ThreeWay();

  /** A slash stands for the end of a line, and an empty result for a conflict. */
  @ParameterizedTest
  @CsvSource({
    "a/b/c/, A/b/c/, a/b/C/, A/b/C/",
    "a/b/c/, A/b/c/, a/B/c/, A/B/c/",
    "a/b/c/, A/b/c/, A/b/C/, A/b/C/",
    "a/b/c/, a/c/, a/b/c/d/, a/c/d/",
    "a/b/c/, a/X/c/, a/Y/c/,",
    "a/b/c/, a/c/, a/B/c/,",
    "a/b/, a/b/x/, a/b/y/,",
    "a/b/, a/b, a/b/c/,"
  })
  void linesMergeUnlessBothChangeTheSame(String base, String mine, String theirs, String expected) {
    UnaryOperator<String> text = brief -> brief == null ? null : brief.replace('/', '\n');
    assertThat(merge.text(text.apply(base), text.apply(mine), text.apply(theirs)))
        .isEqualTo(text.apply(expected));
    assertThat(merge.text(text.apply(base), text.apply(theirs), text.apply(mine)))
        .isEqualTo(text.apply(expected));
  }

  @Test
  void editsOfDifferentLinesAreAllKeptWithTheirLineEnds() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 500; round++) {
      List<StringBuilder> texts = Stream.generate(StringBuilder::new).limit(4).toList();
      for (int number = 0; number < 20; number++) {
        String line = number + (number % 3 == 0 ? "\r\n" : "\n");
        String edited =
            List.of("", "new " + line, "one " + line + "two " + line).get(random.nextInt(3));
        int editor = random.nextInt(6);
        texts.get(0).append(line);
        texts.get(1).append(editor == 1 ? edited : line);
        texts.get(2).append(editor == 2 ? edited : line);
        texts.get(3).append(editor == 1 || editor == 2 ? edited : line);
      }
      assertThat(
              new ThreeWay()
                  .text(texts.get(0).toString(), texts.get(1).toString(), texts.get(2).toString()))
          .isEqualTo(texts.get(3).toString());
    }
  }

  @Test
  void jsonMergesByKeyAndKeepsNumbersAsWritten() {
    String base = "{\"a\":1.10,\"m\":{\"x\":1},\"gone\":true}";
    assertThat(
            merge.json(
                base,
                "{\"a\":1.10,\"m\":{\"x\":2}}",
                "{\"a\":1.10,\"m\":{\"x\":1,\"y\":[]},\"gone\":true}"))
        .isEqualTo("{\"a\":1.10,\"m\":{\"x\":2,\"y\":[]}}");
    assertThat(merge.json(base, "{\"a\":2}", "{\"a\":3}")).isNull();
    assertThat(merge.json(base, "{}", base.replace("true", "false"))).isNull();
  }

  @Test
  void aSideThatIsPreferredWinsOnlyWhereBothChangedTheSameLines() {
    String base = "a\nb\nc\nd\n";
    assertThat(merge.preferring(base, "A\nb\nX\nd\n", "a\nb\nY\nd\ne\n"))
        .isEqualTo("A\nb\nX\nd\ne\n");
    assertThat(merge.preferring(base, "a\nb\nY\nd\ne\n", "A\nb\nX\nd\n"))
        .isEqualTo("A\nb\nY\nd\ne\n");
  }

  @Test
  void linesThatWereNotEditedKeepTheirBytesAndTheTextReadsAsItWasEdited() {
    String mixed = "a\r\nb\nc\rd\r\ne";
    assertThat(UneditedLines.restore(mixed, mixed, "A\nnew\nb\nc\nd\ne\nf"))
        .isEqualTo("A\r\nnew\r\nb\nc\rd\r\ne\r\nf");
    SplittableRandom random = new SplittableRandom(2);
    for (int round = 0; round < 2_000; round++) {
      StringBuilder stored = new StringBuilder();
      random.ints(12, 0, 4).forEach(at -> stored.append("ab\r\n".charAt(at)));
      String text = stored.toString();
      String shown = UneditedLines.plain(text);
      int cut = random.nextInt(shown.length());
      String edited = shown.substring(0, cut) + "\nx".repeat(round % 2) + shown.substring(cut + 1);
      assertThat(UneditedLines.restore(text, text, shown)).isEqualTo(text);
      assertThat(UneditedLines.plain(UneditedLines.restore(text, text, edited))).isEqualTo(edited);
    }
  }
}
