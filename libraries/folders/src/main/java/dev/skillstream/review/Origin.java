package dev.skillstream.review;

import org.jspecify.annotations.Nullable;

/**
 * Where a text lies, which is all that the meaning of its paths and names depends on.
 *
 * @param path from the top of the work tree
 * @param skill the place of its skill
 */
record Origin(
    String path, Role role, @Nullable String skill, String plugin, @Nullable String pluginFolder) {
  static Origin in(PlacedSkill skill, String file) {
    return new Origin(
        skill.pathOf(file), Role.SKILL, skill.place(), skill.plugin(), skill.pluginFolder());
  }
}
