package dev.skillstream.cli;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.account.Accounts;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.remote.Address;
import dev.skillstream.rest.VaultRoutes;
import dev.skillstream.terminal.Stop;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Bearer tokens. */
@Command(
    name = "token",
    description = "Issue, list or revoke tokens.",
    mixinStandardHelpOptions = true,
    footer = {"  skillstream token create --label ci", "  skillstream token revoke TOKEN-ID"})
final class TokenCommand {
  private static final String USER = "Another user's (admin).";

  private TokenCommand() {}

  @Command(name = "create", description = "Issue a token, and print it.")
  static void create(
      @Option(names = "--label", paramLabel = "TEXT", description = "What it is for.")
          @Nullable String label,
      @Option(
              names = "--expires",
              paramLabel = "TIME",
              description = "A date or an ISO time. Default: never.")
          @Nullable String expires,
      @Option(names = "--user", paramLabel = "NAME", description = USER) @Nullable String user,
      @Mixin Session session)
      throws IOException {
    Instant expiry = session.time("--expires", expires);
    if (expiry != null && expiry.isBefore(Instant.now())) {
      throw Stop.usage("--expires lies in the past");
    }
    showIssued(
        session,
        "token",
        session
            .api()
            .post(
                Address.of("tokens"),
                new VaultRoutes.NewToken(user, label, expiry),
                Accounts.Issued.class));
  }

  @Command(name = "list", description = "List tokens, without their secrets.")
  static void list(
      @Option(names = "--user", paramLabel = "NAME", description = USER) @Nullable String user,
      @Mixin Session session)
      throws IOException {
    session.showAll(
        session
            .api()
            .items(
                Address.of("tokens").with(new VaultRoutes.TokensQuery(user)),
                AccessQueries.Token.class),
        "No tokens.",
        token ->
            List.of(
                token.id(),
                token.createdAt(),
                token.label(),
                requireNonNullElse(token.expiresAt(), "")));
  }

  @Command(name = "revoke", description = "Revoke a token. It stops working at once.")
  static void revoke(@Parameters(paramLabel = "ID") String id, @Mixin Session session)
      throws IOException {
    session.api().send("DELETE", Address.of("tokens", id), null);
    session.show(Map.of(), "revoked token " + id);
  }

  static void showIssued(Session session, String what, Accounts.Issued issued) {
    session.show(
        issued,
        () -> {
          session.terminal.note(
              "Created "
                  + what
                  + " with id "
                  + issued.id()
                  + ". The token is shown only this once:");
          session.terminal.say(issued.token());
        });
  }
}
