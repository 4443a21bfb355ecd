package dev.skillstream.frontmatter;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FrontmatterBlock;
import java.util.ArrayList;

/**
 * A skill's SKILL.md, where a producer may have sent the whole file as its markdown. A file with
 * two frontmatter blocks is of no use to an agent, so the two become one.
 */
public record EmbeddedHeader(String header, String body) {
  /**
   * The stored fields win, and the embedded block adds its other keys. If it says all that the
   * header says, it is used as it was written.
   *
   * @param written whether the header is an author's, and not one made from the fields
   */
  public static EmbeddedHeader merge(String header, boolean written, String markdown) {
    int end = FrontmatterBlock.endIfYaml(markdown);
    ObjectNode inner =
        end == 0
            ? null
            : HeaderReader.read(markdown.substring(0, end), Drafts.MAIN_FILE, new ArrayList<>());
    ObjectNode outer =
        inner == null ? null : HeaderReader.read(header, Drafts.MAIN_FILE, new ArrayList<>());
    // An imported file may really have had a second block, and then gets it back.
    if (inner == null
        || outer == null
        || !(inner.has("name") || inner.has("description"))
        || (written && !inner.path("name").equals(outer.path("name")))) {
      return new EmbeddedHeader(header, markdown);
    }
    ObjectNode merged = inner.deepCopy().setAll(outer);
    return new EmbeddedHeader(
        merged.equals(inner) ? markdown.substring(0, end) : HeaderWriter.write(merged),
        markdown.substring(end));
  }
}
