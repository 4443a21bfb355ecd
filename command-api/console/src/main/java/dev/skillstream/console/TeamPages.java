package dev.skillstream.console;

import dev.skillstream.message.Failure;
import dev.skillstream.message.Invitation;
import dev.skillstream.message.Member;
import dev.skillstream.message.VaultView;
import dev.skillstream.signin.Provider;
import dev.skillstream.vault.Invitations;
import dev.skillstream.vault.Vaults;
import dev.skillstream.wire.Words;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A vault's members and invitations. */
record TeamPages(Invitations invitations, Vaults vaults, @Nullable Provider provider) {
  void mount(Router router) {
    router.get("/vaults/{vault}/members", this::members);
    router.post("/vaults/{vault}/invitations", this::invite);
    router.post(
        "/vaults/{vault}/invitations/{id}/revoke",
        visit -> {
          invitations.revoke(visit.intent(), visit.vault().id(), visit.http().pathParam("id"));
          return visit.done(page(visit), "Revoked the invitation.");
        });
    router.post("/vaults/{vault}/members/{user}", this::change);
  }

  private void members(Visit visit) {
    VaultView vault = visit.vault();
    List<Member> members =
        vault.isReadOnly() ? List.of() : vaults.members(visit.caller(), vault.id());
    visit.show(
        "members",
        vault,
        Map.of(
            "me", visit.caller().id(),
            "role", visit.caller().vault(vault.id()).role(),
            "members", members,
            "disabled", vaults.disabledAmong(visit.caller(), members),
            "invitations",
                vault.isReadOnly() ? List.of() : invitations.in(visit.caller(), vault.id())));
  }

  private Reply invite(Visit visit) {
    Invitation sent =
        invitations.invite(
            visit.intent(), visit.vault().id(), visit.field("email"), roleOf(visit.field("role")));
    String warning = "";
    if (!invitations.hasAddressee(visit.caller(), sent)) {
      if (provider == null) {
        warning = "No user has this address. They cannot sign in until an administrator adds them.";
      } else if (!provider.welcomes(sent)) {
        warning =
            "No user has this address, and it is outside the company's domains. Your invitation"
                + " alone does not let them in: ask an administrator to invite or add them.";
      }
    }
    return new Reply.Done(
        page(visit),
        new Flash("Invited " + sent.email() + ". No mail is sent, so tell them.", warning, "", ""));
  }

  private Reply change(Visit visit) {
    VaultView vault = visit.vault();
    String user = visit.http().pathParam("user");
    String change = visit.field("change");
    if (change.equals("remove") && user.equals(visit.caller().id())) {
      vaults.removeMember(visit.intent(), vault.id(), user);
      return visit.done("/", "You have left " + vault.name() + ".");
    }
    // Setting a role adds someone who is no member, which no button of this page means.
    Member member =
        vaults.members(visit.caller(), vault.id()).stream()
            .filter(one -> one.userId().equals(user))
            .findAny()
            .orElseThrow(
                () -> new Failure(Failure.Kind.STALE_VERSION, "That user is no longer a member"));
    visit.requireSeen(member.role(), member.name() + " has become " + member.role() + " meanwhile");
    switch (change) {
      case "remove" -> vaults.removeMember(visit.intent(), vault.id(), user);
      case "owner" -> vaults.handOver(visit.intent(), vault.id(), user);
      default -> vaults.setMember(visit.intent(), vault.id(), user, roleOf(change));
    }
    return visit.done(
        page(visit),
        change.equals("remove")
            ? "Removed " + member.name() + "."
            : member.name() + " now has the role " + change + ".");
  }

  private static dev.skillstream.value.Role roleOf(String word) {
    if (!word.matches("member|admin")) {
      throw Failure.invalid("role", "role must be member or admin");
    }
    return Words.symbol(dev.skillstream.value.Role.class, word);
  }

  private static String page(Visit visit) {
    return Urls.vault(visit.vault().slug()) + "/members";
  }
}
