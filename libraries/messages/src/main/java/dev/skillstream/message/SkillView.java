package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.mentions.Target;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A whole skill. Its version is also its ETag.
 *
 * @param header the frontmatter block as it was written; null if it was never, or has been changed
 * @param targets what its texts mention, for clients that render them in their own way
 * @param warnings only in the answer to a write that brings a secret or hidden text, or whose new
 *     slug or name strands texts that name skills
 */
public record SkillView(
    @JsonUnwrapped Item item,
    int version,
    @Nullable String header,
    String originalMarkdown,
    String renderedMarkdown,
    List<ResourceView> resources,
    List<Target> targets,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> warnings) {
  public SkillView with(List<String> given) {
    return new SkillView(
        item,
        version,
        header,
        originalMarkdown,
        renderedMarkdown,
        resources,
        targets,
        given.isEmpty() ? null : given);
  }

  /** The texts are null for a binary resource, and when content was not asked for. */
  public record ResourceView(
      String id,
      String path,
      String kind,
      long size,
      String hash,
      boolean binary,
      @Nullable String content,
      @Nullable String renderedContent,
      @JsonRawValue String metadata,
      String createdAt,
      String updatedAt) {}

  /** A skill in a list. */
  public record Listed(@JsonUnwrapped Item item, int version) {}

  public String id() {
    return item.id();
  }

  public String slug() {
    return item.slug();
  }

  public Map<String, ResourceView> resourcesByPath() {
    Map<String, ResourceView> byPath = new TreeMap<>();
    resources.forEach(resource -> byPath.put(resource.path, resource));
    return byPath;
  }

  public Map<String, Target> targetsById() {
    return targets.stream().collect(Collectors.toMap(Target::id, target -> target));
  }
}
