package dev.skillstream.query;

import dev.skillstream.tables.Sql;
import dev.skillstream.wire.VaultSetting;
import java.util.Map;
import java.util.TreeMap;

/** What vaults' owners have chosen. */
public record SettingQueries(Sql sql) {
  /** Every setting by its name, with the default where none was chosen. */
  public Map<String, String> of(String vaultId) {
    record Row(String name, String value) {}
    Map<String, String> settings = new TreeMap<>();
    for (VaultSetting setting : VaultSetting.values()) {
      settings.put(setting.word(), setting.byDefault());
    }
    sql.list(Row.class, "SELECT name, value FROM vault_setting WHERE vault_id = ?", vaultId)
        .forEach(row -> settings.put(row.name, row.value));
    return settings;
  }
}
