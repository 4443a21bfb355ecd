package dev.skillstream.rest;

import dev.skillstream.history.SecretSearch;
import dev.skillstream.message.StoredFinding;
import dev.skillstream.message.VaultSettings;
import dev.skillstream.vault.SettingChanges;
import java.util.List;

/** A vault's settings, and the search for the secrets that it holds. */
record SecretRoutes(SettingChanges settings, SecretSearch search) {
  List<Route> routes() {
    return List.of(
        Route.put(
                "/vaults/{vault}/settings/{setting}",
                "Change a setting of a vault (its owner only)")
            .body(VaultSettings.NewValue.class)
            .gives(VaultSettings.class, this::set),
        Route.get(
                "/vaults/{vault}/secrets",
                "The secrets and the hidden text in every version of a vault's skills")
            .query(StoredFinding.Query.class)
            .givesPage(
                StoredFinding.class,
                call -> {
                  StoredFinding.Query query = call.query(StoredFinding.Query.class);
                  return search.page(
                      call.caller,
                      call.path("vault"),
                      query.cursor(),
                      Call.pageSize(query.limit()));
                }));
  }

  private VaultSettings set(Call call) {
    settings.set(
        call.intent(),
        call.vaultId(),
        call.path("setting"),
        call.body(VaultSettings.NewValue.class).value());
    return call.read(reading -> SettingChanges.of(reading, call.vaultId()));
  }
}
