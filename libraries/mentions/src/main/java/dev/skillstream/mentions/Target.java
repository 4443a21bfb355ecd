package dev.skillstream.mentions;

import org.jspecify.annotations.Nullable;

/**
 * What a rendering knows about a mention's target.
 *
 * @param path a resource's path; {@code SKILL.md} for a skill
 * @param title a resource's own title, if it has one
 */
public record Target(
    TargetType type,
    String id,
    String skillId,
    String skillSlug,
    String skillName,
    String path,
    @Nullable String title) {}
