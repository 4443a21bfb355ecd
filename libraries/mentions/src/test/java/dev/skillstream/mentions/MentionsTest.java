package dev.skillstream.mentions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.parser.Parser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MentionsTest {
  private static final String ID = "98f3c1de-1111-4222-8333-444455556666";
  private static final String TOKEN = "[[skill:" + ID + "]]";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          See [[skill:ID]].                   | PERSISTED
          [[resource:ID]] and [[resource:ID]] | PERSISTED PERSISTED
          [[resource:new:references/a b.md]]  | DRAFT
          @[Docker](ID)                       | LABELLED
          [[skill:not-a-uuid]]                | MALFORMED
          \\[[skill:x]] \\[\\[skill:x\\]\\]   | ESCAPED ESCAPED
          `\\[[skill:x]]`                     | ESCAPED
          [[ -f x ]] [[Note]] [[other:x]]     | ''
          [[skill:]] [[skill: ID ]]           | ''
          `[[skill:ID]]` ``a ` [[skill:x]]``  | ''
          ` [[skill:ID]]                      | PERSISTED
          ```¶[[skill:ID]]¶```¶[[skill:ID]]   | PERSISTED
          text¶¶    [[skill:ID]]              | ''
          - item¶¶    [[skill:ID]]            | PERSISTED
          1. a¶¶   ```¶   [[skill:x]]¶   ```  | ''
          > ~~~¶> [[skill:x]]¶> ~~~           | ''
          ````¶```¶[[skill:x]]                | ''
          ---¶a: [[skill:x]]¶---¶[[skill:ID]] | PERSISTED
          """)
  void findsMentionsOutsideCode(String text, String forms) {
    assertThat(
            Mentions.scan(text.replace("ID", ID).replace('¶', '\n')).stream()
                .map(mention -> mention.form().name())
                .collect(Collectors.joining(" ")))
        .isEqualTo(forms);
  }

  @Test
  void givesPlaceLineAndALowerCaseId() {
    assertThat(Mentions.scan("a\r\nb " + TOKEN.toUpperCase(Locale.ROOT)))
        .containsExactly(
            new Mention(5, 51, 2, Mention.Form.PERSISTED, TargetType.SKILL, ID, false));
  }

  @Test
  void onlyMarkdownAndTextResourcesAreScanned() {
    assertThat(Stream.of("a.md", "b.MDX", "c.txt", "d.sh", "e.png").filter(Mentions::isScanned))
        .containsExactly("a.md", "b.MDX", "c.txt");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[",
        "[[",
        "[[skill:",
        "`",
        "` `` ",
        "> ",
        "- ",
        "@[",
        "\\",
        "<a ",
        "](",
        "[a]: ",
        "*a ",
        "<!--"
      })
  void aMebibyteOfOneConstructStillGivesTheRightAnswer(String unit) {
    String text = TOKEN + "\n\n" + unit.repeat((1 << 20) / unit.length()) + "`";
    assertThat(Mentions.persisted(text)).hasSize(1);
    assertThat(LinkRewriter.rewrite(text, "SKILL.md", path -> null)).isSameAs(text);
  }

  @Test
  void whatIsCodeAgreesWithCommonmarksOwnInlineParser() {
    List<String> pieces =
        List.of(
            "`",
            "``",
            "```",
            "~~~",
            "\n",
            "\n\n",
            "    ",
            "> ",
            "- ",
            "1. ",
            "# ",
            " ",
            "a",
            "\\` ",
            "*",
            "<b x=\"`\">",
            "\t",
            " @ ");
    Random random = new Random(1);
    for (int round = 0; round < 20_000; round++) {
      String text =
          random
              .ints(1 + random.nextInt(14), 0, pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining())
              .replace("@", TOKEN);
      StringBuilder code = new StringBuilder();
      Parser.builder()
          .build()
          .parse(text)
          .accept(
              new AbstractVisitor() {
                @Override
                public void visit(Code span) {
                  code.append(span.getLiteral());
                }

                @Override
                public void visit(FencedCodeBlock block) {
                  code.append(block.getInfo()).append(block.getLiteral());
                }

                @Override
                public void visit(IndentedCodeBlock block) {
                  code.append(block.getLiteral());
                }
              });
      assertThat(Mentions.persisted(text))
          .as(text)
          .hasSize(text.split(ID, -1).length - code.toString().split(ID, -1).length);
    }
  }
}
