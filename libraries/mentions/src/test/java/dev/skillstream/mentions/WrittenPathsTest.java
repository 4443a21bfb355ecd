package dev.skillstream.mentions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WrittenPathsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[a](b%20c.md#top) | LINK NONE b%20c.md",
        "[a/b.md](https://example.com/a/b.md) [a/b.md](c.md) | LINK NONE c.md",
        "[a](<b c.md>) | LINK NONE b c.md",
        "[a](/docs/b.md) | LINK PROJECT docs/b.md",
        "[a]({baseDir}/b.md) | LINK SKILL b.md",
        "See a/b.md. | PROSE NONE a/b.md",
        "参见a/b.md文件 | PROSE NONE a/b.md",
        "Read @b.md | PROSE IMPORT b.md",
        "`${CLAUDE_PLUGIN_ROOT:-.}/a/b` | SPAN PLUGIN a/b",
        "`$CLAUDE_PROJECT_DIR/a.sh` | SPAN PROJECT a.sh",
        "`<skill-dir>/a.sh` | SPAN SKILL a.sh",
        "`~/.claude/a.sh` | SPAN ELSEWHERE .claude/a.sh",
        "`[a](b.md)` | SPAN NONE b.md",
        "[a](https://example.com/b.md) https://example.com/c/d.md /plan </b>"
            + " [[resource:new:a/b.md]] | ''"
      })
  void aPathIsFoundWithWhereItStandsAndStarts(String text, String expected) {
    assertThat(
            WrittenPaths.find(text, true).stream()
                .map(path -> path.setting() + " " + path.anchor() + " " + path.path())
                .collect(Collectors.joining(", ")))
        .isEqualTo(expected);
  }

  @Test
  void eachPathLiesWithinItsTextAndAfterTheLast() {
    Random random = new Random(1);
    List<String> pieces =
        List.of(
            "[", "](", ")", "<", ">", "`", "/", ".", "a", "$", "{", "}", "@", "~", "#", "\n", " ",
            "\"", "\\", ":");
    for (int round = 0; round < 5_000; round++) {
      String text =
          random.ints(30, 0, pieces.size()).mapToObj(pieces::get).collect(Collectors.joining());
      int last = 0;
      for (WrittenPath path : WrittenPaths.find(text, true)) {
        assertThat(List.of(last, path.start(), path.end() - 1, text.length() - 1))
            .as(text)
            .isSorted();
        last = path.end();
      }
    }
  }
}
