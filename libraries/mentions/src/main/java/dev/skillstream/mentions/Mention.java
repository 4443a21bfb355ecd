package dev.skillstream.mentions;

/**
 * One mention in a text.
 *
 * @param start index of its first character
 * @param end index after its last character
 * @param line counted from 1
 * @param type not meaningful for {@link Form#LABELLED}, which may name either type
 * @param value the id in lower case, a draft's path, or an escaped mention without its backslashes
 * @param destination whether it stands where a link's URL would
 */
public record Mention(
    int start, int end, int line, Form form, TargetType type, String value, boolean destination) {
  /** How a mention is written. */
  public enum Form {
    /** {@code [[skill:<uuid>]]} or {@code [[resource:<uuid>]]}: the only stored form. */
    PERSISTED,
    /** {@code [[resource:new:<path>]]}. */
    DRAFT,
    /** {@code @[label](<uuid>)}. */
    LABELLED,
    /** A token behind a backslash: text, never a link. */
    ESCAPED,
    /** A token whose target is not a UUID. */
    MALFORMED
  }

  public String writtenIn(String text) {
    return text.substring(start, end);
  }
}
