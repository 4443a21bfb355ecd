package dev.skillstream.cli.access;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.IssuedToken;
import dev.skillstream.message.Token;
import dev.skillstream.message.VaultMessages;
import dev.skillstream.remote.Address;
import java.io.IOException;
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
public final class TokenCommand {
  private static final String USER = "Another user's (admin).";

  private TokenCommand() {}

  @Command(name = "create", description = "Issue a token, and print it.")
  static void create(
      @Option(names = "--label", paramLabel = "TEXT", description = "What it is for.")
          @Nullable String label,
      @Option(names = "--expires", paramLabel = "TIME", description = Help.EXPIRES)
          @Nullable String expires,
      @Option(names = "--read-only", description = "It can read, and change nothing.")
          boolean readOnly,
      @Option(
              names = "--propose-only",
              description =
                  "It can read and propose, and change nothing. It is the token for an agent.")
          boolean proposeOnly,
      @Option(
              names = "--vault",
              paramLabel = "VAULT",
              split = ",",
              description = "It reaches only these vaults.")
          @Nullable List<String> vaults,
      @Option(names = "--user", paramLabel = "NAME", description = USER) @Nullable String user,
      @Mixin Session session)
      throws IOException {

    showIssued(
        session,
        "token",
        session
            .api()
            .post(
                Address.of("tokens"),
                new VaultMessages.NewToken(
                    user,
                    label,
                    session.expiry(expires),
                    readOnly ? true : null,
                    proposeOnly ? true : null,
                    vaults),
                IssuedToken.class));
  }

  @Command(name = "list", description = "List tokens, without their secrets.")
  static void list(
      @Option(names = "--user", paramLabel = "NAME", description = USER) @Nullable String user,
      @Mixin Session session)
      throws IOException {
    session.showAll(
        session
            .api()
            .items(Address.of("tokens").with(new VaultMessages.TokensQuery(user)), Token.class),
        "No tokens.",
        token ->
            List.of(
                token.id(),
                token.createdAt(),
                token.label(),
                requireNonNullElse(token.expiresAt(), ""),
                token.limits()));
  }

  @Command(name = "revoke", description = "Revoke a token. It stops working at once.")
  static void revoke(@Parameters(paramLabel = "ID") String id, @Mixin Session session)
      throws IOException {
    session.api().send("DELETE", Address.of("tokens", id), null);
    session.show(Map.of(), "revoked token " + id);
  }

  static void showIssued(Session session, String what, IssuedToken issued) {
    session.show(
        issued,
        () -> {
          session.terminal.note(
              "Created "
                  + what
                  + " with id "
                  + issued.id()
                  + (issued.expiresAt() == null
                      ? ""
                      : ", valid until " + Phrases.local(issued.expiresAt()))
                  + ". The token is shown only this once:");
          session.terminal.say(issued.token());
        });
  }
}
