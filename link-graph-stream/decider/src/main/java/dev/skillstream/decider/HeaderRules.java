package dev.skillstream.decider;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.frontmatter.HeaderEditor;
import dev.skillstream.wire.Limits;

/**
 * Keeps a skill's three copies of its fields in step: the fields, their JSON and the block as
 * written.
 */
final class HeaderRules {
  /**
   * The characters of YAML that one command may have read. Later blocks are made anew from their
   * fields.
   */
  private static final long ALLOWANCE = 4L * Limits.MIB;

  private static final ObjectMapper JSON = new ObjectMapper();

  private final HeaderEditor editor = new HeaderEditor(ALLOWANCE);

  /** A skill's fields before a change. */
  record Before(String name, String description, String frontmatter) {
    static Before of(SkillWritten skill) {
      return new Before(skill.getName(), skill.getDescription(), skill.getFrontmatter());
    }
  }

  /** For a change that has set fields and brought no block of its own. */
  void follow(Before before, SkillWritten after) {
    if (before.equals(Before.of(after))) {
      return;
    }
    ObjectNode fields = parse(after.getFrontmatter());
    ObjectNode given = fields.deepCopy();
    if (fields.has("name") && !before.name.equals(after.getName())) {
      fields.put("name", after.getName());
    }
    if (fields.has("description") && !before.description.equals(after.getDescription())) {
      fields.put("description", after.getDescription());
    }
    if (!fields.equals(given) && fields.toString().getBytes(UTF_8).length <= Limits.JSON_SIZE) {
      after.setFrontmatter(fields.toString());
    }
    String header = after.getHeader();
    if (header != null) {
      after.setHeader(
          editor.edit(
              header,
              parse(before.frontmatter)
                  .put("name", before.name)
                  .put("description", before.description),
              fields.put("name", after.getName()).put("description", after.getDescription())));
    }
  }

  private static ObjectNode parse(String json) {
    try {
      return (ObjectNode) JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("Stored frontmatter is not JSON", e);
    }
  }
}
