package dev.skillstream.console;

import dev.skillstream.account.Accounts;
import dev.skillstream.message.IssuedToken;
import dev.skillstream.message.Page;
import dev.skillstream.message.User;
import dev.skillstream.vault.Vaults;
import java.util.Map;
import java.util.stream.Collectors;

/** Everyone's accounts, for an administrator. */
record UserPages(Accounts accounts, Vaults vaults) {
  private static final String USERS = "/users";
  private static final int PAGE = 100;

  void mount(Router router) {
    router.get(USERS, this::list);
    router.post("/users", this::add);
    router.post("/users/{id}", this::disable);
    router.post("/users/{id}/tokens", this::issueToken);
  }

  private void list(Visit visit) {
    Page<User> page = accounts.users(visit.caller(), visit.http().queryParam("cursor"), PAGE);
    visit.show(
        "users",
        "",
        Map.of(
            "page",
            page,
            "owned",
            page.items().stream()
                .collect(
                    Collectors.toMap(
                        User::id, user -> vaults.all(visit.caller(), user.id(), null, 20)))));
  }

  private Reply add(Visit visit) {
    String name = visit.field("name").strip();
    IssuedToken first =
        accounts.addUser(
            visit.intent(), name, visit.field("email").strip(), !visit.field("admin").isEmpty());
    return new Reply.Done(
        USERS,
        new Flash("Added " + name + ". Give them their first token.", "", "", first.token()));
  }

  private Reply disable(Visit visit) {
    User user = accounts.user(visit.caller(), visit.http().pathParam("id"));
    visit.requireSeen(
        user.disabled(),
        user.name() + " has been " + (user.disabled() ? "disabled" : "enabled") + " meanwhile");
    boolean disabled = visit.field("disabled").equals("true");
    accounts.setDisabled(visit.intent(), user.id(), disabled);
    return visit.done(
        USERS,
        disabled
            ? "Disabled " + user.name() + "."
            : "Enabled " + user.name() + ". Their old tokens stay revoked, so issue a new one.");
  }

  private Reply issueToken(Visit visit) {
    User user = accounts.user(visit.caller(), visit.http().pathParam("id"));
    visit.requireSeen(user.disabled(), user.name() + " has been disabled meanwhile");
    IssuedToken issued =
        accounts.issueToken(
            visit.intent(), user.id(), "issued by " + visit.caller().user().name(), null, false);
    return new Reply.Done(
        USERS, new Flash("Give " + user.name() + " this token.", "", "", issued.token()));
  }
}
