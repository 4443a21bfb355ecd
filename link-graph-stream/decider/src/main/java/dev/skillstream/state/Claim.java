package dev.skillstream.state;

import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import java.util.Locale;

/** What must be unique across the whole store. */
public enum Claim {
  USER_NAME,
  EMAIL,
  TOKEN_HASH,
  VAULT_SLUG,
  /** A provider's subject, or a user at a provider. */
  IDENTITY;

  /** Subjects are case-sensitive and of any length, so they are hashed. */
  public static String identity(String issuer, String kind, String who) {
    return Ids.derive(issuer, kind, who);
  }

  String key(String value) {
    return Space.CLAIM.key(Reserved.DIRECTORY, name(), value.toLowerCase(Locale.ROOT));
  }
}
