package dev.skillstream.console;

import dev.skillstream.caller.Secrets;
import dev.skillstream.message.VaultMessages;
import dev.skillstream.message.VaultView;
import dev.skillstream.vault.VaultUses;
import java.util.Map;
import java.util.stream.Collectors;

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
                  "uses", uses.of(visit.caller(), vault.id()),
                  "seen", seen(visit),
                  "users", uses.usersOf(visit.caller(), vault.id())));
        });
    router.post("/vaults/{vault}/uses", this::change);
  }

  private Reply change(Visit visit) {
    VaultView vault = visit.vault();
    String page = Urls.vault(vault.slug()) + "/uses";
    visit.requireSeen(seen(visit), "The vaults that this one uses have changed meanwhile");
    if (visit.field("remove").isEmpty()) {
      uses.add(visit.intent(), vault.id(), visit.field("add"));
      return visit.done(page, vault.name() + " now uses that vault.");
    }
    uses.remove(visit.intent(), vault.id(), visit.field("remove"));
    return visit.done(page, vault.name() + " no longer uses that vault.");
  }

  private String seen(Visit visit) {
    return Secrets.hash(
        uses.of(visit.caller(), visit.vault().id()).stream()
            .map(VaultMessages.Used::id)
            .collect(Collectors.joining()));
  }
}
