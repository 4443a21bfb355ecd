package dev.skillstream.cli.operate;

import dev.skillstream.report.Stop;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** Takes the place of {@code serve} in the client archive, and says where to get the server. */
@Command(name = "serve", description = "Run the store. This needs the server archive.")
public final class ServerElsewhere implements Runnable {
  /** Whatever options are given, the answer is the same. */
  @Unmatched final List<String> ignored = new ArrayList<>();

  public static boolean isServerHere() {
    return ServerElsewhere.class.getResource("/dev/skillstream/server/Server.class") != null;
  }

  @Override
  public void run() {
    throw new Stop(
        "this is the client archive, which has no server. Use"
            + " skillstream-server-VERSION-PLATFORM.tar.gz, which `mvn package -DskipTests` builds"
            + " into app/cli/target, or run ./skillstream serve in a checkout");
  }
}
