package dev.skillstream.screening;

import org.jspecify.annotations.Nullable;

/** The secrets and the hidden texts of some bytes, one by one and in the order of their starts. */
final class Matches {
  private final SecretFinder secrets;
  private final InvisibleText invisible;
  private @Nullable Match secret;
  private @Nullable Match hidden;

  Matches(byte[] bytes) {
    secrets = new SecretFinder(bytes);
    invisible = new InvisibleText(bytes);
    secret = secrets.next();
    hidden = invisible.next();
  }

  /** Null at the end. */
  @Nullable Match next() {
    Match first;
    if (secret != null && (hidden == null || secret.start() <= hidden.start())) {
      first = secret;
      secret = secrets.next();
    } else {
      first = hidden;
      hidden = first == null ? null : invisible.next();
    }
    return first;
  }
}
