package dev.skillstream.mentions;

/** Why a mention cannot be stored, in the words that the server and {@code validate} both use. */
public record MentionFault(String message, String fix) {
  public static final String NOT_FOUND = "mention target not found";

  /**
   * The fault of a mention that did not resolve.
   *
   * @param otherType whether its id exists, but names the other type of target
   */
  public static MentionFault of(Mention mention, boolean otherType) {
    if (mention.form() == Mention.Form.MALFORMED) {
      return new MentionFault(
          "invalid mention syntax: the target must be a UUID",
          "use the target's id, or put a backslash before the mention to keep it as text");
    }
    if (mention.form() == Mention.Form.DRAFT) {
      return new MentionFault(NOT_FOUND, "create the file or remove the mention");
    }
    TargetType other = mention.type() == TargetType.SKILL ? TargetType.RESOURCE : TargetType.SKILL;
    return otherType
        ? new MentionFault(
            "mention target is a " + other.word(), "write " + other.token(mention.value()))
        : new MentionFault(
            NOT_FOUND,
            "use the id of a skill or resource in the same vault, or remove the mention");
  }
}
