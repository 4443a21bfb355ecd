package dev.skillstream.message;

import org.jspecify.annotations.Nullable;

/**
 * A share link that works, without its secret.
 *
 * @param skillId null for the whole vault
 */
public record Share(
    String id,
    String vaultId,
    long sequence,
    String makerId,
    String makerName,
    @Nullable String skillId,
    @Nullable String slug,
    boolean live,
    String createdAt,
    @Nullable String expiresAt) {}
