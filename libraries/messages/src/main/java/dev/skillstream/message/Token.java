package dev.skillstream.message;

import org.jspecify.annotations.Nullable;

/** A row of {@code api_token}, without its hash. */
public record Token(
    String id,
    String userId,
    String label,
    String createdAt,
    @Nullable String expiresAt,
    boolean readOnly) {}
