package dev.skillstream.mentions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinkRewriterTest {
  private static final Set<String> FILES =
      Set.of(
          "references/a.md",
          "references/my notes.md",
          "references/指南.md",
          "assets/logo.png",
          "a.md");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          [A](./references/a.md#top "T")      | [A]({references/a.md}#top "T")
          ![Logo](assets/logo.png)            | ![Logo]({assets/logo.png})
          [N](references/my%20notes.md)       | [N]({references/my notes.md})
          [N](<references/my notes.md>)       | [N](<{references/my notes.md}>)
          [A][a]¶¶[a]: references/a.md "T"    | [A][a]¶¶[a]: {references/a.md} "T"
          <img src="assets/logo.png">         | <img src="{assets/logo.png}">
          [[references/a.md]] <references/a.md> | {references/a.md} {references/a.md}
          Read references/a.md.               | Read {references/a.md}.
          见[指南](references/指南.md)。       | 见[指南]({references/指南.md})。
          [references/a.md](references/a.md)  | [references/a.md]({references/a.md})
          """)
  void rewritesEveryLinkForm(String text, String expected) {
    assertThat(rewrite(text.replace('¶', '\n'), "SKILL.md"))
        .isEqualTo(expected.replace('¶', '\n').replace("{", "[[resource:new:").replace("}", "]]"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "`references/a.md`",
        "```\n[A](references/a.md)\n```",
        "[gone](references/gone.md)",
        "https://example.com/references/a.md",
        "\\[[resource:new:references/a.md]]",
        "[folder](references/)",
        "[r]: references/a.md\\",
        "---\nsee: references/a.md\n---\n"
      })
  void leavesCodeAndStrangersAlone(String text) {
    assertThat(rewrite(text, "references/b.md")).isEqualTo(text);
  }

  @Test
  void resolvesAgainstTheContainingFileThenTheRoot() {
    assertThat(rewrite("[1](a.md) [2](assets/logo.png) [3](../a.md)", "references/b.md"))
        .isEqualTo(
            "[1]([[resource:new:references/a.md]]) [2]([[resource:new:assets/logo.png]])"
                + " [3]([[resource:new:a.md]])");
  }

  @Test
  void isIdempotentAndChangesNoByteOutsideTheLinks() {
    List<String> pieces =
        List.of(
            "references/a.md",
            "[t](references/a.md)",
            "<references/a.md>",
            "[[references/a.md]]",
            "[r]: references/a.md",
            "references/gone.md",
            "[",
            "]",
            "(",
            ")",
            "`",
            "```",
            "\n",
            "\r\n",
            "\n\n",
            "    ",
            "> ",
            "- ",
            " ",
            " ",
            "é",
            "\\",
            "!",
            "#x",
            "\"",
            ":");
    Random random = new Random(1);
    int rewritten = 0;
    for (int round = 0; round < 30_000; round++) {
      String text =
          random
              .ints(1 + random.nextInt(12), 0, pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining());
      String once = rewrite(text, "SKILL.md");
      assertThat(rewrite(once, "SKILL.md")).as(text).isEqualTo(once);
      String around =
          Stream.of(once.split(Pattern.quote("[[resource:new:references/a.md]]"), -1))
              .map(Pattern::quote)
              .collect(
                  Collectors.joining(
                      "(references/a\\.md|<references/a\\.md>|\\[\\[references/a\\.md]])"));
      assertThat(text).matches(around);
      rewritten += once.equals(text) ? 0 : 1;
    }
    assertThat(rewritten).isGreaterThan(10_000);
  }

  private static String rewrite(String text, String file) {
    return LinkRewriter.rewrite(
        text, file, path -> FILES.contains(path) ? Drafts.token(path) : null);
  }
}
