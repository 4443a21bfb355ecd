package dev.skillstream.cli.access;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Credentials;
import java.io.IOException;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class LogoutCommand {
  private LogoutCommand() {}

  @Command(name = "logout", description = "Forget the saved login.")
  static void run(
      @Option(names = "--revoke", description = "Also revoke its token on the server.")
          boolean revoke,
      @Mixin Session session)
      throws IOException {
    Credentials saved = Credentials.forget(session.terminal);
    if (saved != null && revoke) {
      new Api(saved, session.terminal).send("POST", Address.AUTH.then("sign-out"), null);
    }
    session.show(
        Map.of("signedOut", saved != null),
        saved == null ? "there was no saved login" : "signed out of " + saved.url());
  }
}
