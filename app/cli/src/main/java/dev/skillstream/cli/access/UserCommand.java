package dev.skillstream.cli.access;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.IssuedToken;
import dev.skillstream.message.User;
import dev.skillstream.message.VaultMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Refused;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Users. */
@Command(
    name = "user",
    description = "Add, list, disable or enable users (admin).",
    mixinStandardHelpOptions = true,
    footer = {"  skillstream user add reviewer --email reviewer@example.com"})
public final class UserCommand {
  private UserCommand() {}

  @Command(name = "add", description = "Add a user, and print their first token.")
  static void add(
      @Parameters(paramLabel = "NAME") String name,
      @Option(
              names = "--email",
              required = true,
              paramLabel = "ADDRESS",
              description = "Their email address.")
          String email,
      @Option(names = "--admin", description = "Make them an administrator.") boolean admin,
      @Mixin Session session)
      throws IOException {
    TokenCommand.showIssued(
        session,
        "user " + name,
        session
            .api()
            .post(
                Address.of("users"),
                new VaultMessages.NewUser(name, email, admin),
                IssuedToken.class));
  }

  @Command(name = "list", description = "List all users.")
  static void list(@Mixin Session session) throws IOException {
    session.showAll(
        session.api().all(Address.of("users"), User.class),
        "",
        user -> List.of(user.name(), user.email(), user.id(), user.disabled() ? "disabled" : ""));
  }

  @Command(
      name = "disable",
      description =
          "Switch a user off. Their tokens, sessions and shares end. It lists the vaults that they"
              + " own.")
  static void disable(@Parameters(paramLabel = "NAME") String name, @Mixin Session session)
      throws IOException {
    session.api().send("PATCH", Address.of("users", name), new VaultMessages.UserPatch(true));
    List<String> owned = ownedVaults(session, name);
    session.show(
        new Disabled(true, owned),
        () -> {
          session.terminal.say("disabled " + name);
          owned.forEach(
              vault ->
                  session.terminal.say(
                      name
                          + " owns "
                          + vault
                          + "; give it a new owner with `skillstream vault hand-over "
                          + vault
                          + " NAME`"));
        });
  }

  @Command(name = "enable", description = "Let a user sign in, or be given a token, again.")
  static void enable(@Parameters(paramLabel = "NAME") String name, @Mixin Session session)
      throws IOException {
    VaultMessages.UserPatch patch = new VaultMessages.UserPatch(false);
    session.api().send("PATCH", Address.of("users", name), patch);
    session.show(patch, "enabled " + name);
  }

  private record Disabled(boolean disabled, List<String> ownedVaults) {}

  private static List<String> ownedVaults(Session session, String name) throws IOException {
    try {
      return session
          .api()
          .all(
              Address.of("admin", "vaults").with(new VaultMessages.OwnedQuery(name, null, null)),
              VaultMessages.Owned.class)
          .stream()
          .map(VaultMessages.Owned::slug)
          .toList();
    } catch (Refused refused) {
      // The user is disabled all the same. A server of an earlier version has no such list.
      session.terminal.remark(
          "warning", "the vaults that they own are not known: " + refused.getMessage());
      return List.of();
    }
  }
}
