package dev.skillstream.trpc;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.account.Accounts;
import dev.skillstream.caller.Caller;
import dev.skillstream.json.Json;
import dev.skillstream.message.Clearable;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Invitation;
import dev.skillstream.message.Range;
import dev.skillstream.message.Uuid;
import dev.skillstream.value.Role;
import dev.skillstream.value.VaultType;
import dev.skillstream.vault.Invitations;
import dev.skillstream.vault.VaultFounding;
import dev.skillstream.vault.Vaults;
import dev.skillstream.wire.Words;
import dev.skillstream.write.Intent;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Onboarding, invitations, and creating and recolouring a vault. */
record TeamProcedures(
    Invitations invitations, Accounts accounts, Vaults vaults, VaultFounding founding) {
  static final String CREATE = "vaults.createEnterprise";

  enum Offered {
    MEMBER,
    ADMIN
  }

  record NewInvite(@Uuid String vaultId, @Range String email, @Nullable Offered role) {}

  record OfInvitation(@Uuid String invitationId) {}

  record Colour(@Uuid String vaultId, Clearable color) {}

  record NewVault(
      @Range String name,
      @Nullable @Range(max = 64) String slug,
      @Nullable Clearable color,
      @Range String defaultAdminEmail) {}

  record Recoloured(boolean success, String vaultId, @Nullable String color) {}

  record Created(
      String id,
      String slug,
      String name,
      String type,
      @Nullable String color,
      String defaultAdminEmail,
      String bootstrapStatus,
      @Nullable String invitationId) {}

  List<Procedure> all() {
    return List.of(
        Procedure.query(
            "hasActivated", caller -> Map.of("activated", accounts.isOnboarded(caller))),
        Procedure.mutation(
            "completeOnboarding",
            (caller, json) -> {
              accounts.completeOnboarding(Intent.of(caller));
              return Map.of("activated", true);
            }),
        Procedure.mutation(CREATE, NewVault.class, this::create),
        Procedure.mutation(
            "vaults.updateColor",
            Colour.class,
            (caller, input) -> {
              vaults.setColor(Intent.of(caller), input.vaultId, input.color.value());
              return new Recoloured(true, input.vaultId, input.color.value());
            }),
        Procedure.mutation(
            "vaults.inviteMember",
            NewInvite.class,
            (caller, input) ->
                withoutEmail(
                    invitations.invite(
                        Intent.of(caller),
                        input.vaultId,
                        input.email,
                        input.role == Offered.ADMIN ? Role.ADMIN : Role.MEMBER))),
        Procedure.query(
            "vaults.invitations.listPending",
            caller ->
                invitations.mineOrOverdue(caller).stream()
                    .map(TeamProcedures::withoutEmail)
                    .toList()),
        Procedure.mutation(
            "vaults.invitations.acceptInvitation",
            OfInvitation.class,
            (caller, input) -> answer(caller, input, true)),
        Procedure.mutation(
            "vaults.invitations.declineInvitation",
            OfInvitation.class,
            (caller, input) -> answer(caller, input, false)));
  }

  private static ObjectNode withoutEmail(Invitation invitation) {
    return Json.MAPPER.<ObjectNode>valueToTree(invitation).without("email");
  }

  private Object answer(Caller caller, OfInvitation input, boolean accept) {
    Invitation answered = invitations.answer(Intent.of(caller), input.invitationId, accept);
    return Map.of(
        "success",
        true,
        "invitationId",
        answered.id(),
        "vaultId",
        answered.vaultId(),
        "role",
        answered.role(),
        "status",
        answered.status());
  }

  private Object create(Caller caller, NewVault input) {
    if (!caller.user().admin()) {
      throw new Failure(Failure.Kind.UNAUTHORIZED, "Invalid admin API token");
    }
    String email = input.defaultAdminEmail.strip().toLowerCase(Locale.ROOT);
    String color = input.color == null ? null : input.color.value();
    VaultFounding.Founded vault =
        founding.createFor(
            caller, requireNonNullElse(input.slug, input.name), input.name.strip(), color, email);
    return new Created(
        vault.id(),
        vault.slug(),
        input.name.strip(),
        Words.of(VaultType.ENTERPRISE),
        color,
        email,
        vault.invitationId() == null ? "membership_created" : "invitation_created",
        vault.invitationId());
  }
}
