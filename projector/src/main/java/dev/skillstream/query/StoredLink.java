package dev.skillstream.query;

import org.jspecify.annotations.Nullable;

/** A row of {@code skill_link}. */
public record StoredLink(
    String id,
    String vaultId,
    String sourceType,
    String sourceId,
    String sourceSkillId,
    String targetType,
    String targetId,
    String targetSkillId,
    String targetVaultId,
    String kind,
    String origin,
    @Nullable String note,
    String createdAt) {}
