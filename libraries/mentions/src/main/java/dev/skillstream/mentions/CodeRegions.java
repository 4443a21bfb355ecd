package dev.skillstream.mentions;

import java.util.BitSet;

/** The parts of a text that are code or frontmatter. */
final class CodeRegions {
  private final BitSet code = new BitSet();
  private final BitSet blocks = new BitSet();

  CodeRegions(String text) {
    int body = bodyStart(text);
    code.set(0, body);
    CodeSpans spans = new CodeSpans(text, code::set);
    Blocks.scan(
        text,
        body,
        (kind, start, end) -> {
          if (kind == Blocks.Kind.CODE) {
            code.set(start, end);
            blocks.set(start, end);
          } else {
            spans.find(start, end);
          }
        });
  }

  static int bodyStart(String text) {
    return Math.max(FrontmatterBlock.endIfYaml(text), text.startsWith("\uFEFF") ? 1 : 0);
  }

  boolean contains(int index) {
    return code.get(index);
  }

  boolean isInBlock(int index) {
    return blocks.get(index);
  }
}
