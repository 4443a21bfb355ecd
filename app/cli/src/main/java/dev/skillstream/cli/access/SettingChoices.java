package dev.skillstream.cli.access;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.VaultSettings;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Stop;
import dev.skillstream.wire.VaultSetting;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Changes a vault's settings, one request for each. */
final class SettingChoices {
  private final Map<VaultSetting, String> chosen = new EnumMap<>(VaultSetting.class);

  /** A null value leaves the setting as it is. */
  SettingChoices with(VaultSetting setting, @Nullable String value) {
    if (value != null && !setting.choices().contains(value)) {
      throw Stop.usage(
          "--" + setting.word() + " must be " + String.join(" or ", setting.choices()));
    }
    Optional.ofNullable(value).ifPresent(given -> chosen.put(setting, given));
    return this;
  }

  void applyTo(String vault, Session session) throws IOException {
    VaultSettings settings = null;
    for (Map.Entry<VaultSetting, String> choice : chosen.entrySet()) {
      settings =
          session
              .api()
              .send(
                  "PUT",
                  Address.of("vaults", vault, "settings", choice.getKey().word()),
                  new VaultSettings.NewValue(choice.getValue()),
                  Map.of(),
                  VaultSettings.class);
    }
    if (settings == null) {
      throw Stop.usage(
          "say what to set, such as --secrets refuse or --review required; `skillstream vaults`"
              + " shows the settings");
    }
    session.show(
        settings,
        () ->
            chosen.forEach(
                (setting, value) ->
                    session.terminal.say(vault + ": " + setting.word() + " " + value)));
    if (VaultSetting.REFUSE.equals(chosen.get(VaultSetting.SECRETS))) {
      session.terminal.note(
          "`skillstream report --secrets --vault " + vault + "` lists what it holds already.");
    }
  }
}
