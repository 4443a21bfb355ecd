package dev.skillstream.trpc;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Membership;
import dev.skillstream.message.Range;
import dev.skillstream.message.Uuid;
import dev.skillstream.value.Role;
import dev.skillstream.vault.Vaults;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Intent;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The top-level procedures, and {@code vaults.*}. */
record VaultProcedures(Vaults vaults) {
  record Enabled(@Uuid String vaultId, boolean isEnabled) {}

  record OfVault(@Uuid String vaultId) {}

  record OfMember(@Uuid String vaultId, @Range String userId) {}

  record NewRole(@Uuid String vaultId, @Range String userId, Role role) {}

  record Described(
      String id,
      String slug,
      String name,
      String type,
      @Nullable String color,
      boolean isSystemManaged) {}

  record Mine(
      String membershipId,
      String vaultId,
      String role,
      boolean isEnabled,
      boolean canRead,
      boolean canWrite,
      boolean canAdmin,
      boolean isReadOnly,
      String membershipCreatedAt,
      Described vault) {}

  List<Procedure> all() {
    return List.of(
        Procedure.open("healthCheck", () -> "OK"),
        Procedure.query(
            "me",
            caller ->
                Map.of(
                    "user",
                    Map.of(
                        "id",
                        caller.id(),
                        "name",
                        caller.user().name(),
                        "email",
                        caller.user().email()))),
        Procedure.query(
            "vaults.listMine",
            caller -> caller.vaults().values().stream().map(vault -> mine(caller, vault)).toList()),
        Procedure.mutation(
            "vaults.setEnabled",
            Enabled.class,
            (caller, input) -> {
              vaults.setEnabled(Intent.of(caller), input.vaultId, input.isEnabled);
              return Map.of(
                  "success", true, "vaultId", input.vaultId, "isEnabled", input.isEnabled);
            }),
        Procedure.query(
            "vaults.members.list",
            OfVault.class,
            (caller, input) -> vaults.members(caller, input.vaultId)),
        Procedure.mutation(
            "vaults.members.updateRole",
            NewRole.class,
            (caller, input) -> {
              // Elsewhere the same change adds a member; here it must not.
              if (vaults.members(caller, input.vaultId).stream()
                  .noneMatch(member -> member.userId().equalsIgnoreCase(input.userId))) {
                throw Failure.notFound("Member");
              }
              return vaults.setMember(Intent.of(caller), input.vaultId, input.userId, input.role);
            }),
        Procedure.mutation(
            "vaults.members.remove",
            OfMember.class,
            (caller, input) -> {
              vaults.removeMember(Intent.of(caller), input.vaultId, input.userId);
              return Map.of("success", true, "vaultId", input.vaultId, "userId", input.userId);
            }));
  }

  private static Mine mine(Caller caller, Membership vault) {
    boolean readOnly = !vault.manages();
    return new Mine(
        Ids.derive(vault.id(), caller.id()),
        vault.id(),
        vault.role(),
        vault.enabled(),
        true,
        !readOnly,
        !readOnly,
        readOnly,
        vault.createdAt(),
        new Described(
            vault.id(),
            vault.slug(),
            vault.name(),
            vault.type(),
            vault.color(),
            vault.id().equals(Reserved.SYSTEM_VAULT)));
  }
}
