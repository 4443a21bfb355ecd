package dev.skillstream.mentions;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SourceSpan;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/** Texts made of markdown's awkward parts, and what commonmark-java takes for code in them. */
final class Markdowns {
  static final String MENTION = "[[skill:00000000-0000-8000-8000-000000000001]]";
  private static final List<String> PARTS =
      List.of(
          "\n",
          "\n",
          "\n",
          "\n\n",
          "\r\n",
          "\r",
          " ",
          "  ",
          "   ",
          "    ",
          "\t",
          "> ",
          ">",
          "- ",
          "-",
          "* ",
          "+ ",
          "1. ",
          "2) ",
          "1.",
          "```",
          "````",
          "~~~",
          "`",
          "``",
          "# ",
          "#",
          "===",
          "---",
          "***",
          "<div>",
          "</div>",
          "<pre>",
          "</pre>",
          "<!--",
          "-->",
          "<?",
          "?>",
          "<!A",
          "<![CDATA[",
          "]]>",
          "<a b='`'>",
          "<b>",
          "<",
          "[a]: ",
          "[a]:",
          "[",
          "]",
          "](",
          "(",
          ")",
          "\"",
          "'",
          "\\",
          "a",
          "a",
          "x.md",
          "docs/x.md",
          "./docs/x.md",
          "#top",
          "!",
          "[[",
          "]]",
          "|",
          MENTION,
          MENTION,
          "> - > - > - > - > - > - ");
  private static final Parser PARSER =
      Parser.builder()
          .includeSourceSpans(IncludeSourceSpans.BLOCKS)
          .maxOpenBlockParsers(32)
          .inlineParserFactory(context -> (lines, node) -> {})
          .build();

  private Markdowns() {}

  /** A byte with its high bit set stands for a part, and any other for itself. */
  static String of(byte[] data) {
    StringBuilder text = new StringBuilder();
    for (byte next : data) {
      text.append(next < 0 ? PARTS.get((next & 127) % PARTS.size()) : String.valueOf((char) next));
    }
    return text.toString();
  }

  static byte[] random(Random random) {
    byte[] data = new byte[1 + random.nextInt(24)];
    for (int i = 0; i < data.length; i++) {
      data[i] = (byte) (128 + random.nextInt(PARTS.size()));
    }
    return data;
  }

  static BitSet codeByCommonmark(String text) {
    BitSet code = new BitSet();
    int offset = CodeRegions.bodyStart(text);
    code.set(0, offset);
    mark(PARSER.parse(text.substring(offset)), offset, code, new CodeSpans(text, code::set));
    return code;
  }

  private static void mark(Node parent, int offset, BitSet code, CodeSpans spans) {
    for (Node block = parent.getFirstChild(); block != null; block = block.getNext()) {
      List<SourceSpan> lines = block.getSourceSpans();
      if (block.getFirstChild() != null || lines.isEmpty()) {
        mark(block, offset, code, spans);
        continue;
      }
      SourceSpan last = lines.get(lines.size() - 1);
      int start = offset + lines.get(0).getInputIndex();
      int end = offset + last.getInputIndex() + last.getLength();
      if (block instanceof FencedCodeBlock || block instanceof IndentedCodeBlock) {
        code.set(start, end);
      } else if (block instanceof Paragraph || block instanceof Heading) {
        spans.find(start, end);
      }
    }
  }
}
