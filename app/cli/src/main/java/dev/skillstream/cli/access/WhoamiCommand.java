package dev.skillstream.cli.access;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.User;
import dev.skillstream.remote.Address;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

public final class WhoamiCommand {
  private WhoamiCommand() {}

  @Command(name = "whoami", description = "Show the user and the server that commands use.")
  static void run(@Mixin Session session) throws IOException {
    User me = session.api().get(Address.of("me"), User.class);
    session.show(
        new Identity(me, session.api().url()),
        me.name()
            + " <"
            + me.email()
            + ">"
            + (me.admin() ? ", administrator," : "")
            + " at "
            + session.api().url());
  }

  private record Identity(@JsonUnwrapped User user, String url) {}
}
