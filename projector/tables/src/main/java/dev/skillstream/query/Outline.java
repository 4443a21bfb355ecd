package dev.skillstream.query;

/** A skill without its larger fields, for graphs and for finding the skills of a page. */
public record Outline(
    String id,
    String vaultId,
    String slug,
    String name,
    String markdownHash,
    String createdAt,
    String updatedAt) {}
