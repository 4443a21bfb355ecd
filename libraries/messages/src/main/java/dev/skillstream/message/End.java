package dev.skillstream.message;

import org.jspecify.annotations.Nullable;

/**
 * One end of a link, by name.
 *
 * @param path null for a skill
 */
public record End(
    String type,
    String id,
    String skillId,
    String vaultId,
    String slug,
    String name,
    @Nullable String path) {

  /** Its slug, followed by its path if it is a resource. */
  public String address() {
    return path == null ? slug : slug + "/" + path;
  }
}
