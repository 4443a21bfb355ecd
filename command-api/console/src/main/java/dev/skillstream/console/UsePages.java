package dev.skillstream.console;

import dev.skillstream.message.VaultView;
import dev.skillstream.vault.VaultUses;
import java.util.Map;

/** The vaults that a vault builds on, and those that build on it. */
record UsePages(VaultUses uses) {
  void mount(Router router) {
    router.get(
        "/vaults/{vault}/uses",
        visit -> {
          VaultView vault = visit.vault();
          visit.show(
              "uses",
              vault,
              Map.of(
                  "uses",
                  uses.of(visit.caller(), vault.id()),
                  "users",
                  uses.usersOf(visit.caller(), vault.id())));
        });
    router.post(
        "/vaults/{vault}/uses",
        visit -> {
          if (visit.field("remove").isEmpty()) {
            uses.add(visit.intent(), visit.vault().id(), visit.field("add"));
          } else {
            uses.remove(visit.intent(), visit.vault().id(), visit.field("remove"));
          }
          visit.redirect(Urls.vault(visit.vault().slug()) + "/uses");
        });
  }
}
