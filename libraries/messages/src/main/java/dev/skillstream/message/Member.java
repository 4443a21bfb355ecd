package dev.skillstream.message;

/** A member of a vault. */
public record Member(
    String userId,
    String name,
    String email,
    String role,
    boolean isEnabled,
    String createdAt,
    String updatedAt) {}
