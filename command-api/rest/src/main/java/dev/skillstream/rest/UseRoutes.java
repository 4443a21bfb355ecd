package dev.skillstream.rest;

import dev.skillstream.message.VaultMessages;
import dev.skillstream.vault.VaultUses;
import java.util.List;

/** Which vault builds on which. */
record UseRoutes(VaultUses uses) {
  List<Route> routes() {
    return List.of(
        Route.get("/vaults/{vault}/uses", "The vaults whose skills a vault can name, in order")
            .givesAll(VaultMessages.Used.class, call -> uses.of(call.caller, call.path("vault"))),
        Route.put("/vaults/{vault}/uses/{other}", "Let a vault name the skills of another")
            .does(call -> uses.add(call.intent(), call.vaultId(), call.path("other"))),
        Route.delete("/vaults/{vault}/uses/{other}", "End a vault's use of another")
            .does(call -> uses.remove(call.intent(), call.vaultId(), call.path("other"))),
        Route.get(
                "/vaults/{vault}/used-by",
                "The vaults that use a vault, with their numbers of references")
            .givesAll(
                VaultMessages.Using.class, call -> uses.usersOf(call.caller, call.path("vault"))));
  }
}
