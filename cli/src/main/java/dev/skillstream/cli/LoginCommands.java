package dev.skillstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Credentials;
import dev.skillstream.remote.Refused;
import dev.skillstream.remote.Trees;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands about who the user is. */
final class LoginCommands {
  private static final String CLIENT = "skillstream-cli";
  private static final Address AUTH = new Address("/api/auth", "");

  private LoginCommands() {}

  @Command(
      name = "login",
      description = "Sign in, through the console or with a token, and remember it.",
      footer = {
        "  skillstream login --url https://skills.example.com",
        "  skillstream login --token - < token.txt"
      })
  static void login(
      @Option(names = "--url", paramLabel = "URL", description = "The server.")
          @Nullable String url,
      @Option(
              names = "--token",
              paramLabel = "TOKEN",
              description = "Use this token; - reads it from standard input.")
          @Nullable String token,
      @Mixin Session session)
      throws IOException, InterruptedException {
    String server = url == null ? session.api().url() : Credentials.normal(url);
    String secret =
        token == null
            ? throughConsole(new Api(new Credentials(server, null)), session.terminal)
            : token.equals("-")
                ? new String(session.terminal.in().readNBytes(Limits.KIB), UTF_8)
                : token;
    Credentials credentials = new Credentials(server, secret.strip());
    JsonNode me = new Api(credentials).get(Address.of("me"));
    credentials.save(session.terminal);
    session.show(me, "signed in to " + server + " as " + me.path("name").asText());
  }

  @Command(name = "logout", description = "Forget the saved login.")
  static void logout(
      @Option(names = "--revoke", description = "Also revoke its token on the server.")
          boolean revoke,
      @Mixin Session session)
      throws IOException {
    Credentials saved = Credentials.forget(session.terminal);
    if (saved != null && revoke) {
      new Api(saved).post(AUTH.then("sign-out"), Trees.object());
    }
    session.show(
        Trees.object().put("signedOut", saved != null),
        saved == null ? "there was no saved login" : "signed out of " + saved.url());
  }

  @Command(name = "whoami", description = "Show the user and the server that commands use.")
  static void whoami(@Mixin Session session) throws IOException {
    ObjectNode me =
        ((ObjectNode) session.api().get(Address.of("me"))).put("url", session.api().url());
    session.show(
        me,
        me.path("name").asText()
            + " <"
            + me.path("email").asText()
            + ">"
            + (me.path("admin").asBoolean() ? ", administrator," : "")
            + " at "
            + me.path("url").asText());
  }

  @Command(name = "vaults", description = "List your vaults.")
  static void vaults(@Mixin Session session) throws IOException {
    session.showAll(
        Session.items(session.api().get(Address.of("vaults"))),
        "No vaults.",
        vault ->
            Stream.concat(
                    Session.cells(vault, "/slug", "/name", "/type", "/role").stream(),
                    Stream.of(
                        vault.path("isEnabled").asBoolean() ? "enabled" : "disabled",
                        vault.path("id").asText()))
                .toList());
  }

  private static String throughConsole(Api api, Terminal terminal) throws InterruptedException {
    JsonNode codes = api.post(AUTH.then("device", "code"), Trees.of("client_id", CLIENT));
    terminal.note(
        "Open "
            + codes.path("verification_uri_complete").asText()
            + "\nand confirm the code "
            + codes.path("user_code").asText()
            + ". Waiting...");
    JsonNode poll =
        Trees.of(
            "grant_type",
            "urn:ietf:params:oauth:grant-type:device_code",
            "device_code",
            codes.path("device_code").asText(),
            "client_id",
            CLIENT);
    while (true) {
      try {
        return api.post(AUTH.then("device", "token"), poll).path("access_token").asText();
      } catch (Refused refused) {
        String reason = String.valueOf(refused.getMessage());
        if (!reason.matches("authorization_pending|slow_down")) {
          throw new Stop("the login did not succeed: " + reason.replace('_', ' '));
        }
        Thread.sleep(1_000 * codes.path("interval").asLong());
      }
    }
  }
}
