package dev.skillstream.console;

import dev.skillstream.account.Accounts;
import dev.skillstream.caller.Caller;
import dev.skillstream.message.Invitation;
import dev.skillstream.message.IssuedToken;
import dev.skillstream.message.Token;
import dev.skillstream.message.VaultSettings;
import dev.skillstream.message.VaultView;
import dev.skillstream.vault.Invitations;
import dev.skillstream.vault.SettingChanges;
import dev.skillstream.vault.Vaults;
import dev.skillstream.wire.VaultSetting;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A person's invitations, vaults, tokens and sign-ins. */
record AccountPages(
    Invitations invitations, Vaults vaults, SettingChanges settings, Accounts accounts) {
  private static final String PAGE = "/account";

  void mount(Router router) {
    router.get(PAGE, this::show);
    router.get("/account/vaults", visit -> visit.show("newVault", "", Map.of()));
    router.post("/account/invitations/{id}", this::answer);
    router.post("/account/vaults", this::createVault);
    router.post("/account/vaults/{vault}/settings/{setting}", this::set);
    router.post("/account/vaults/{vault}", this::enable);
    router.post("/account/tokens", this::issueToken);
    router.post(
        "/account/tokens/{id}/revoke",
        visit -> {
          accounts.revoke(visit.intent(), visit.http().pathParam("id"));
          return visit.done(PAGE, "Revoked. It no longer works.");
        });
  }

  private Reply answer(Visit visit) {
    String id = visit.http().pathParam("id");
    visit.requireSeen(
        visit.openInvitations().stream()
            .filter(open -> open.id().equals(id))
            .map(Invitation::role)
            .findAny()
            .orElse(""),
        "That invitation has been changed, answered or revoked meanwhile");
    boolean accepts = visit.field("answer").equals("accept");
    Invitation answered = invitations.answer(visit.intent(), id, accepts);
    return accepts
        ? visit.done(
            Urls.vault(answered.vaultSlug()), "You have joined " + answered.vaultName() + ".")
        : visit.done(PAGE, "You have declined the invitation to " + answered.vaultName() + ".");
  }

  private Reply createVault(Visit visit) {
    String slug = visit.field("slug").strip();
    String name = visit.field("name").strip();
    String secrets = visit.field("secrets");
    // The form's own key goes to its last command, since that tells a retry that all is done.
    String id =
        vaults.create(
            visit.step(secrets.isEmpty() ? "" : "-vault", null),
            slug,
            name.isEmpty() ? null : name,
            null);
    if (!secrets.isEmpty()) {
      settings.set(visit.intent(), id, VaultSetting.SECRETS.word(), secrets);
    }
    return visit.done(
        Urls.vault(slug) + "/members", "Created the vault " + slug + ". Invite its members here.");
  }

  private Reply set(Visit visit) {
    VaultView vault = visit.vault();
    String setting = visit.http().pathParam("setting");
    VaultSettings now = visit.read(reading -> SettingChanges.of(reading, vault.id()));
    visit.requireSeen(
        setting.equals(VaultSetting.SECRETS.word()) ? now.secrets() : now.review(),
        "That setting has been changed meanwhile");
    String value = visit.field("value");
    settings.set(visit.intent(), vault.id(), setting, value);
    return visit.done(
        PAGE,
        vault.name()
            + switch (value) {
              case "refuse" -> " now refuses secrets.";
              case "warn" -> " now only warns of secrets.";
              case "required" -> " now takes changes only as proposals.";
              default -> " no longer requires a review.";
            });
  }

  private Reply enable(Visit visit) {
    VaultView vault = visit.vault();
    visit.requireSeen(vault.isEnabled(), vault.name() + " has been switched meanwhile");
    boolean enabled = visit.field("enabled").equals("true");
    vaults.setEnabled(visit.intent(), vault.id(), enabled);
    return visit.done(
        PAGE, "Your agents " + (enabled ? "now" : "no longer") + " get " + vault.name() + ".");
  }

  private Reply issueToken(Visit visit) {
    IssuedToken issued =
        accounts.issueToken(
            visit.intent(),
            null,
            visit.field("label"),
            visit.expiry(),
            !visit.field("access").matches("write|propose"),
            visit.field("access").equals("propose"),
            visit.field("vault").isEmpty() ? null : List.of(visit.field("vault")));
    return new Reply.Done(
        PAGE,
        new Flash("Created the token “" + visit.field("label") + "”.", "", "", issued.token()));
  }

  private void show(Visit visit) {
    Caller caller = visit.caller();
    List<Invitation> open = visit.openInvitations();
    visit.show(
        "account",
        "",
        Map.of(
            "email", caller.user().email(),
            "invitations", open,
            "senders",
                open.stream()
                    .collect(
                        Collectors.toMap(Invitation::id, one -> invitations.senderOf(caller, one))),
            "memberships", caller.vaults(),
            "settings",
                visit.read(
                    reading ->
                        caller.vaultIds().stream()
                            .collect(
                                Collectors.toMap(id -> id, id -> SettingChanges.of(reading, id)))),
            "present", accounts.present(caller).map(Token::id).orElse(""),
            "giver", accounts.giver(caller, visit.token()).map(Token::id).orElse(""),
            "tokens", accounts.tokens(caller, null)));
  }
}
