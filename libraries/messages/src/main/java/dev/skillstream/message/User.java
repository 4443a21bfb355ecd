package dev.skillstream.message;

/** A row of {@code app_user}. */
public record User(
    String id,
    String name,
    String email,
    boolean admin,
    String personalVaultId,
    String createdAt,
    boolean disabled) {}
