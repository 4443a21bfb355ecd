package dev.skillstream.folder;

import dev.skillstream.frontmatter.FileFacts;

/**
 * A text of a folder as it is to be stored, with mentions in place of its paths.
 *
 * @param written as it is on disk
 * @param keepsMentions whether its author wrote some mentions themselves, as in a clone
 */
public record LinkedText(String written, String text, FileFacts facts, boolean keepsMentions) {}
