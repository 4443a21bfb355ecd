package dev.skillstream.message;

import static java.util.Objects.requireNonNull;

import dev.skillstream.wire.VaultSetting;
import java.util.Map;

/**
 * What a vault's owner has chosen.
 *
 * @param secrets warn or refuse
 * @param review optional or required
 */
public record VaultSettings(String secrets, String review) {
  /** The body that changes one of them. */
  public record NewValue(String value) {}

  /** From every setting's value by its name. */
  public static VaultSettings of(Map<String, String> values) {
    return new VaultSettings(
        requireNonNull(values.get(VaultSetting.SECRETS.word())),
        requireNonNull(values.get(VaultSetting.REVIEW.word())));
  }

  public boolean refusesSecrets() {
    return secrets.equals(VaultSetting.REFUSE);
  }

  public boolean requiresReview() {
    return VaultSetting.REQUIRED.equals(review);
  }
}
