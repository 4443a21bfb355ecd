package dev.skillstream.cli.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.LoginMessages;
import dev.skillstream.message.User;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Credentials;
import dev.skillstream.remote.Refused;
import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class LoginCommand {
  private LoginCommand() {}

  @Command(
      name = "login",
      description = "Sign in, through the console or with a token, and remember it.",
      footer = {
        "  skillstream login --url https://skills.example.com",
        "  skillstream login --token - < token.txt"
      })
  static void run(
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
            ? throughConsole(
                new Api(new Credentials(server, null), session.terminal), session.terminal)
            : token.equals("-")
                ? new String(session.terminal.in().readNBytes(Limits.KIB), UTF_8)
                : token;
    Credentials credentials = new Credentials(server, secret.strip());
    User me = new Api(credentials, session.terminal).get(Address.of("me"), User.class);
    credentials.save(session.terminal);
    session.show(me, "signed in to " + server + " as " + me.name());
  }

  private static String throughConsole(Api api, Terminal terminal) throws InterruptedException {
    LoginMessages.Started codes =
        api.post(
            Address.AUTH.then("device", "code"),
            new LoginMessages.Start(LoginMessages.OUR_CLIENT),
            LoginMessages.Started.class);
    terminal.note(
        "Open "
            + codes.verificationUriComplete()
            + "\nand confirm the code "
            + codes.userCode()
            + ". Waiting...");
    LoginMessages.Poll poll =
        new LoginMessages.Poll(LoginMessages.GRANT, codes.deviceCode(), LoginMessages.OUR_CLIENT);
    while (true) {
      try {
        return api.post(Address.AUTH.then("device", "token"), poll, LoginMessages.Granted.class)
            .accessToken();
      } catch (Refused refused) {
        String reason = String.valueOf(refused.getMessage());
        if (!reason.matches("authorization_pending|slow_down")) {
          throw new Stop("the login did not succeed: " + reason.replace('_', ' '));
        }
        Thread.sleep(1_000 * codes.interval());
      }
    }
  }
}
