package dev.skillstream.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.wire.Contents;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What it takes to compare a skill with a folder: its fields, and its files' hashes without their
 * content.
 */
public record SkillDigest(
    @JsonUnwrapped Item item,
    int version,
    @Nullable String header,
    String markdownHash,
    List<SkillView.ResourceView> resources) {
  public static SkillDigest of(SkillView skill) {
    return new SkillDigest(
        skill.item(),
        skill.version(),
        skill.header(),
        Contents.hash(skill.originalMarkdown().getBytes(UTF_8)),
        skill.resources());
  }

  public String id() {
    return item.id();
  }

  public String slug() {
    return item.slug();
  }
}
