package dev.skillstream.wire;

/** Names that mean the same in every store. */
public final class Reserved {
  /** The "vault" under which users, tokens and vault slugs are decided. */
  public static final String DIRECTORY = "00000000-0000-0000-0000-000000000000";

  /** The read-only vault of default skills. Every user can read it. */
  public static final String SYSTEM_VAULT = "00000000-0000-8000-8000-000000000001";

  public static final String SYSTEM_VAULT_SLUG = "system-default";
  public static final String PERSONAL_VAULT_SLUG = "personal";

  /** The actor that sets a store up and syncs the default skills. */
  public static final String SYSTEM_ACTOR = "system";

  /** The name of the user that a new store starts with. */
  public static final String FIRST_ADMIN = "admin";

  public static final String MENTION_KIND = "mention";
  public static final String MENTION_ORIGIN = "markdown-auto";
  public static final String MANUAL_ORIGIN = "manual";

  private Reserved() {}
}
