package dev.skillstream.message;

import static java.util.Objects.requireNonNull;

import dev.skillstream.wire.VaultSetting;
import java.util.Map;

/**
 * What a vault's owner has chosen.
 *
 * @param secrets warn or refuse
 */
public record VaultSettings(String secrets) {
  /** The body that changes one of them. */
  public record NewValue(String value) {}

  /** From every setting's value by its name. */
  public static VaultSettings of(Map<String, String> values) {
    return new VaultSettings(requireNonNull(values.get(VaultSetting.SECRETS.word())));
  }

  public boolean refusesSecrets() {
    return secrets.equals(VaultSetting.REFUSE);
  }
}
