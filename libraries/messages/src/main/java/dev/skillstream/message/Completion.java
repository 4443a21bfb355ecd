package dev.skillstream.message;

import org.jspecify.annotations.Nullable;

/** Something that a mention could point at. */
public record Completion(
    String type,
    String id,
    String label,
    String subtitle,
    @Nullable String parentSkillId,
    VaultView vault) {}
