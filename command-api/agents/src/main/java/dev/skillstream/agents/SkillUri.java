package dev.skillstream.agents;

import dev.skillstream.mentions.FilePaths;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import org.jspecify.annotations.Nullable;

/**
 * The address of a skill's file or folder: {@code skill://<vault>/<slug>/<path>}.
 *
 * @param vault null where a tool was given a slug or an id alone
 * @param path empty for the skill's root
 */
record SkillUri(@Nullable String vault, String skill, String path) {
  static final String SCHEME = "skill://";

  /** Also takes what a model may write: {@code vault/slug}, a slug, or an id. */
  static SkillUri parse(String given) {
    boolean uri = given.strip().startsWith(SCHEME);
    String[] parts =
        given.strip().substring(uri ? SCHEME.length() : 0).replaceFirst("/$", "").split("/", 3);
    return parts.length == 1
        ? new SkillUri(null, parts[0], "")
        : new SkillUri(
            parts[0],
            parts[1],
            parts.length == 2 ? "" : uri ? FilePaths.decode(parts[2]) : parts[2]);
  }

  static String of(String vault, String slug, String path) {
    return SCHEME
        + vault
        + "/"
        + slug
        + (path.isEmpty()
            ? ""
            : "/" + FilePaths.urlEncoded(path).replace("(", "%28").replace(")", "%29"));
  }

  Skill find(Reading reading) {
    return reading.skill(skill, vault);
  }
}
