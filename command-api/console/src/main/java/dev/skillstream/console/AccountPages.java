package dev.skillstream.console;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.account.Accounts;
import dev.skillstream.message.Invitation;
import dev.skillstream.vault.Invitations;
import dev.skillstream.vault.SettingChanges;
import dev.skillstream.vault.Vaults;
import dev.skillstream.wire.Times;
import dev.skillstream.wire.VaultSetting;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A person's invitations, vaults and tokens, and for an administrator everyone's accounts. */
record AccountPages(
    Invitations invitations, Vaults vaults, SettingChanges settings, Accounts accounts) {
  private static final int PAGE = 100;

  void mount(Router router) {
    router.get("/account", visit -> account(visit, ""));
    router.post(
        "/account/invitations/{id}",
        visit -> {
          Invitation answered =
              invitations.answer(
                  visit.intent(),
                  visit.http().pathParam("id"),
                  visit.field("answer").equals("accept"));
          visit.redirect(
              visit.field("answer").equals("accept")
                  ? Urls.vault(answered.vaultSlug())
                  : "/account");
        });
    router.post(
        "/account/vaults",
        visit -> {
          String slug = visit.field("slug").strip();
          String id =
              vaults.create(
                  visit.intent(),
                  slug,
                  visit.field("name").isBlank() ? null : visit.field("name").strip(),
                  null);
          if (!visit.field("secrets").isEmpty()) {
            settings.set(visit.intent(), id, VaultSetting.SECRETS.word(), visit.field("secrets"));
          }
          visit.redirect(Urls.vault(slug) + "/members");
        });
    router.post(
        "/account/vaults/{vault}/settings/{setting}",
        visit -> {
          settings.set(
              visit.intent(),
              visit.vault().id(),
              visit.http().pathParam("setting"),
              visit.field("value"));
          visit.redirect("/account#vaults");
        });
    router.post(
        "/account/vaults/{vault}",
        visit -> {
          vaults.setEnabled(
              visit.intent(), visit.vault().id(), visit.field("enabled").equals("true"));
          visit.redirect("/account#vaults");
        });
    router.post(
        "/account/tokens",
        visit ->
            account(
                visit,
                accounts
                    .issueToken(
                        visit.intent(),
                        null,
                        visit.field("label"),
                        visit.expiry(),
                        !visit.field("readOnly").isEmpty() && visit.field("proposeOnly").isEmpty(),
                        !visit.field("proposeOnly").isEmpty(),
                        visit.field("vault").isEmpty() ? null : List.of(visit.field("vault")))
                    .token()));
    router.post(
        "/account/tokens/{id}/revoke",
        visit -> {
          accounts.revoke(visit.intent(), visit.http().pathParam("id"));
          visit.redirect("/account#tokens");
        });
    router.get("/users", visit -> users(visit, ""));
    router.post(
        "/users",
        visit ->
            users(
                visit,
                accounts
                    .addUser(
                        visit.intent(),
                        visit.field("name").strip(),
                        visit.field("email").strip(),
                        !visit.field("admin").isEmpty())
                    .token()));
    router.post(
        "/users/{id}",
        visit -> {
          accounts.setDisabled(
              visit.intent(), visit.http().pathParam("id"), visit.field("disabled").equals("true"));
          visit.redirect("/users");
        });
  }

  private void account(Visit visit, String secret) {
    String now = Times.text(Instant.now());
    visit.show(
        "account",
        "",
        Map.of(
            "email",
            visit.caller().user().email(),
            "invitations",
            visit.openInvitations(),
            "memberships",
            visit.caller().vaults(),
            "settings",
            visit.read(
                reading ->
                    visit.caller().vaultIds().stream()
                        .collect(Collectors.toMap(id -> id, id -> SettingChanges.of(reading, id)))),
            "secret",
            secret,
            "tokens",
            accounts.tokens(visit.caller(), null).stream()
                .filter(token -> requireNonNullElse(token.expiresAt(), "~").compareTo(now) > 0)
                .toList()));
  }

  private void users(Visit visit, String secret) {
    visit.show(
        "users",
        "",
        Map.of(
            "secret",
            secret,
            "page",
            accounts.users(visit.caller(), visit.http().queryParam("cursor"), PAGE)));
  }
}
