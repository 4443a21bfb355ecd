package dev.skillstream.message;

/**
 * What a rename does.
 *
 * @param plan stands for the versions that the diff was made from; giving it back makes the rename
 *     fail unless it is still that very change
 */
public record Renamed(
    String id, String from, String slug, int references, int skills, String diff, String plan) {}
