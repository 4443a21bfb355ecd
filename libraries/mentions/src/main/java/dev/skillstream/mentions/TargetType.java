package dev.skillstream.mentions;

/** What a mention points at. */
public enum TargetType {
  SKILL,
  RESOURCE;

  /** The word used in tokens and hrefs. */
  public String word() {
    return this == SKILL ? "skill" : "resource";
  }

  /** The stored form of a mention. */
  public String token(String id) {
    return "[[" + word() + ":" + id + "]]";
  }
}
