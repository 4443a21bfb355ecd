package dev.skillstream.vault;

import dev.skillstream.command.VaultSettingSet;
import dev.skillstream.message.VaultSettings;
import dev.skillstream.query.SettingQueries;
import dev.skillstream.read.Reading;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;

/** A vault's settings. Its members read them, and its owner changes them. */
public record SettingChanges(Commands commands) {
  public static VaultSettings of(Reading reading, String vault) {
    return VaultSettings.of(
        new SettingQueries(reading.tables().sql()).of(reading.caller().vault(vault).id()));
  }

  public void set(Intent intent, String vaultId, String name, String value) {
    commands.run(intent, vaultId, new VaultSettingSet(name, value));
  }
}
