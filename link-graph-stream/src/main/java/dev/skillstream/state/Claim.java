package dev.skillstream.state;

import dev.skillstream.wire.Reserved;
import java.util.Locale;

/** What must be unique across the whole store. */
public enum Claim {
  USER_NAME,
  EMAIL,
  TOKEN_HASH,
  VAULT_SLUG;

  String key(String value) {
    return Space.CLAIM.key(Reserved.DIRECTORY, name(), value.toLowerCase(Locale.ROOT));
  }
}
