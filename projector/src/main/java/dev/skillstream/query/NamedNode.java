package dev.skillstream.query;

import org.jspecify.annotations.Nullable;

/**
 * A skill or a resource, with what it takes to name it.
 *
 * @param path null for a skill
 * @param metadata a resource's; null for a skill
 */
public record NamedNode(
    String id,
    String skillId,
    String vaultId,
    String skillSlug,
    String skillName,
    @Nullable String path,
    @Nullable String metadata) {
  public String type() {
    return path == null ? "skill" : "resource";
  }
}
