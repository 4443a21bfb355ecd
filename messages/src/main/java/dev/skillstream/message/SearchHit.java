package dev.skillstream.message;

import org.jspecify.annotations.Nullable;

/** A search hit. */
public record SearchHit(
    String id,
    String slug,
    String name,
    String description,
    VaultView vault,
    String matchType,
    double score,
    @Nullable String snippet,
    String updatedAt) {}
