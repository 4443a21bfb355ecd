package dev.skillstream.review;

/**
 * A place in a text that leads to another skill.
 *
 * @param source the place of the text's skill, or the path of a text outside every skill
 * @param file the text's path from its skill
 * @param link whether an import would make a mention of it
 */
public record Reference(
    String source, String file, int line, int start, boolean link, String target) {}
