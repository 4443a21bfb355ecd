package dev.skillstream.message;

/** A skill that needs another, {@code depth} links away. */
public record Dependent(String id, String slug, String name, String vaultId, int depth) {}
