package dev.skillstream.rest;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.account.Accounts;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Invitation;
import dev.skillstream.message.IssuedToken;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.Member;
import dev.skillstream.message.Page;
import dev.skillstream.message.Token;
import dev.skillstream.message.User;
import dev.skillstream.message.VaultMessages;
import dev.skillstream.message.VaultMessages.Answer;
import dev.skillstream.message.VaultMessages.MemberRole;
import dev.skillstream.message.VaultMessages.Mine;
import dev.skillstream.message.VaultMessages.NewInvitation;
import dev.skillstream.message.VaultMessages.NewOwner;
import dev.skillstream.message.VaultMessages.NewToken;
import dev.skillstream.message.VaultMessages.NewUser;
import dev.skillstream.message.VaultMessages.NewVault;
import dev.skillstream.message.VaultMessages.TokensQuery;
import dev.skillstream.message.VaultMessages.UserPatch;
import dev.skillstream.message.VaultMessages.UsersQuery;
import dev.skillstream.message.VaultMessages.VaultPatch;
import dev.skillstream.message.VaultView;
import dev.skillstream.value.Role;
import dev.skillstream.vault.Invitations;
import dev.skillstream.vault.SettingChanges;
import dev.skillstream.vault.Vaults;
import java.util.List;
import java.util.Objects;

/** Vaults, members, users and tokens. */
public record VaultRoutes(Vaults vaults, Invitations invitations, Accounts accounts) {

  List<Route> routes() {

    return List.of(
        Route.get("/me", "The caller").gives(User.class, call -> call.caller.user()),
        Route.get("/vaults", "The caller's vaults")
            .givesAll(
                Mine.class,
                call ->
                    call.read(
                        reading ->
                            call.caller.vaults().values().stream()
                                .map(
                                    vault ->
                                        new Mine(
                                            VaultView.of(vault),
                                            vault.role(),
                                            reading.sequenceOf(vault.id()),
                                            SettingChanges.of(reading, vault.id())))
                                .toList())),
        Route.post("/vaults", "Create a team vault, owned by the caller")
            .body(NewVault.class)
            .creates()
            .gives(
                LinkMessages.Created.class,
                call -> {
                  NewVault vault = call.body(NewVault.class);
                  return new LinkMessages.Created(
                      vaults.create(call.intent(), vault.slug(), vault.name(), vault.color()));
                }),
        Route.patch("/vaults/{vault}", "Enable or disable a vault for the caller, or recolour it")
            .body(VaultPatch.class)
            .does(this::patch),
        Route.get("/vaults/{vault}/members", "A team vault's members")
            .givesAll(Member.class, call -> vaults.members(call.caller, call.vaultId())),
        Route.put("/vaults/{vault}/members/{user}", "Add a member, or change their role")
            .body(MemberRole.class)
            .gives(
                Member.class,
                call ->
                    vaults.setMember(
                        call.intent(),
                        call.vaultId(),
                        call.path("user"),
                        call.body(MemberRole.class).role())),
        Route.delete("/vaults/{vault}/members/{user}", "Remove a member, or leave")
            .does(call -> vaults.removeMember(call.intent(), call.vaultId(), call.path("user"))),
        Route.put(
                "/vaults/{vault}/owner",
                "Hand a vault over to a member. An administrator may give one whose owner is"
                    + " disabled to any user")
            .body(NewOwner.class)
            .does(
                call ->
                    vaults.handOver(
                        call.intent(), call.path("vault"), call.body(NewOwner.class).user())),
        Route.get("/vaults/{vault}/invitations", "A vault's pending invitations")
            .givesAll(Invitation.class, call -> invitations.in(call.caller, call.vaultId())),
        Route.post("/vaults/{vault}/invitations", "Invite an email address")
            .body(NewInvitation.class)
            .creates()
            .gives(
                Invitation.class,
                call -> {
                  NewInvitation wanted = call.body(NewInvitation.class);
                  return invitations.invite(
                      call.intent(),
                      call.vaultId(),
                      wanted.email(),
                      requireNonNullElse(wanted.role(), Role.MEMBER));
                }),
        Route.delete("/vaults/{vault}/invitations/{invitation}", "Revoke an invitation")
            .does(
                call -> invitations.revoke(call.intent(), call.vaultId(), call.path("invitation"))),
        Route.get("/invitations", "The caller's pending invitations")
            .givesAll(Invitation.class, call -> invitations.mine(call.caller)),
        Route.post("/invitations/{invitation}", "Accept or decline an invitation")
            .body(Answer.class)
            .gives(
                Invitation.class,
                call ->
                    invitations.answer(
                        call.intent(), call.path("invitation"), call.body(Answer.class).accept())));
  }

  List<Route> accountRoutes() {
    return List.of(
        Route.patch("/users/{user}", "Switch a user off or on (administrators only)")
            .body(UserPatch.class)
            .does(
                call ->
                    accounts.setDisabled(
                        call.intent(), call.path("user"), call.body(UserPatch.class).disabled())),
        Route.get("/admin/vaults", "All team vaults with their owners (administrators only)")
            .query(VaultMessages.OwnedQuery.class)
            .givesPage(
                VaultMessages.Owned.class,
                call -> {
                  VaultMessages.OwnedQuery query = call.query(VaultMessages.OwnedQuery.class);
                  return vaults.all(
                      call.caller, query.owner(), query.cursor(), Call.pageSize(query.limit()));
                }),
        Route.get("/users", "All users (administrators only)")
            .query(UsersQuery.class)
            .givesPage(User.class, this::users),
        Route.post("/users", "Add a user, with a first token (administrators only)")
            .body(NewUser.class)
            .creates()
            .gives(
                IssuedToken.class,
                call -> {
                  NewUser user = call.body(NewUser.class);
                  return accounts.addUser(
                      call.intent(),
                      user.name(),
                      user.email(),
                      requireNonNullElse(user.admin(), false));
                }),
        Route.get("/tokens", "The caller's tokens, or for an administrator anyone's")
            .query(TokensQuery.class)
            .givesAll(
                Token.class,
                call -> accounts.tokens(call.caller, call.query(TokensQuery.class).user())),
        Route.post("/tokens", "Issue a token")
            .body(NewToken.class)
            .creates()
            .gives(
                IssuedToken.class,
                call -> {
                  NewToken token = call.body(NewToken.class);
                  return accounts.issueToken(
                      call.intent(),
                      token.user(),
                      requireNonNullElse(token.label(), ""),
                      token.expiresAt(),
                      requireNonNullElse(token.readOnly(), false),
                      requireNonNullElse(token.proposeOnly(), false),
                      token.vaults());
                }),
        Route.delete("/tokens/{token}", "Revoke a token by its id")
            .does(call -> accounts.revoke(call.intent(), call.path("token"))));
  }

  private Page<User> users(Call call) {
    UsersQuery query = call.query(UsersQuery.class);
    return accounts.users(call.caller, query.cursor(), Call.pageSize(query.limit()));
  }

  private void patch(Call call) {
    VaultPatch patch = call.body(VaultPatch.class);
    if ((patch.isEnabled() == null) == (patch.color() == null)) {
      throw Failure.invalid("isEnabled", "isEnabled is required, or else color");
    } else if (patch.color() != null) {
      vaults.setColor(call.intent(), call.vaultId(), patch.color().value());
    } else {
      vaults.setEnabled(call.intent(), call.vaultId(), Objects.equals(patch.isEnabled(), true));
    }
  }
}
