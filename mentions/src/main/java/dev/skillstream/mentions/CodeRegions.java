package dev.skillstream.mentions;

import java.util.BitSet;
import java.util.List;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SourceSpan;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/**
 * The parts of a text that are code or frontmatter. commonmark finds the blocks. Its inline parser
 * is left out: only code spans matter here, and {@link CodeSpans} finds them in linear time.
 */
final class CodeRegions {
  // Each line costs time in proportion to the blocks open around it, so their number is bounded.
  private static final int MAX_NESTING = 32;
  private static final Parser BLOCKS =
      Parser.builder()
          .includeSourceSpans(IncludeSourceSpans.BLOCKS)
          .maxOpenBlockParsers(MAX_NESTING)
          .inlineParserFactory(context -> (lines, node) -> {})
          .build();

  private final BitSet code = new BitSet();
  private final CodeSpans spans;
  private final int offset;

  CodeRegions(String text) {
    offset = Math.max(FrontmatterBlock.endIfYaml(text), text.startsWith("\uFEFF") ? 1 : 0);
    code.set(0, offset);
    spans = new CodeSpans(text, code);
    mark(BLOCKS.parse(text.substring(offset)));
  }

  boolean contains(int index) {
    return code.get(index);
  }

  private void mark(Node parent) {
    for (Node block = parent.getFirstChild(); block != null; block = block.getNext()) {
      List<SourceSpan> lines = block.getSourceSpans();
      if (block.getFirstChild() != null || lines.isEmpty()) {
        mark(block);
        continue;
      }
      SourceSpan last = lines.get(lines.size() - 1);
      int start = offset + lines.get(0).getInputIndex();
      int end = offset + last.getInputIndex() + last.getLength();
      if (block instanceof FencedCodeBlock || block instanceof IndentedCodeBlock) {
        code.set(start, end);
      } else if (block instanceof Paragraph || block instanceof Heading) {
        spans.mark(start, end);
      }
    }
  }
}
