package dev.skillstream.message;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Changes to a skill. An omitted field stays as it is. */
public record SkillPatch(
    @Nullable String slug,
    @Nullable String name,
    @Nullable String description,
    @Nullable String skillMarkdown,
    @Nullable ObjectNode frontmatter,
    @Nullable String header,
    @Nullable ObjectNode metadata,
    @Nullable Clearable sourceUrl,
    @Nullable Clearable sourceIdentifier,
    @Nullable List<ResourceInput> resources,
    @Nullable String vaultId) {
  /** A patch that touches one resource and nothing else. */
  public static SkillPatch of(ResourceInput resource) {
    return new SkillPatch(
        null, null, null, null, null, null, null, null, null, List.of(resource), null);
  }

  public boolean changesNothing() {
    return equals(new SkillPatch(null, null, null, null, null, null, null, null, null, null, null));
  }

  public SkillPatch withResources(List<ResourceInput> other) {
    return new SkillPatch(
        slug,
        name,
        description,
        skillMarkdown,
        frontmatter,
        header,
        metadata,
        sourceUrl,
        sourceIdentifier,
        other,
        vaultId);
  }
}
