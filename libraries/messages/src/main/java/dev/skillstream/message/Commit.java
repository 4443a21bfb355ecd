package dev.skillstream.message;

/** The git commit that a version came from. It is the word of whoever imported it. */
public record Commit(String commit, String author, String authoredAt, String subject) {}
