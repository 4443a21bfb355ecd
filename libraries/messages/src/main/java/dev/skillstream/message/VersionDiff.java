package dev.skillstream.message;

import java.util.List;

/**
 * What changed between two versions of a skill.
 *
 * @param diff a unified diff of its fields and files
 */
public record VersionDiff(
    int from, int to, String diff, List<LinkView> addedLinks, List<LinkView> removedLinks) {}
