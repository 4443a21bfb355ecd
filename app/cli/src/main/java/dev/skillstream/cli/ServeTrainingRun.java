package dev.skillstream.cli;

import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;

/**
 * Starts a server of its own, on loopback and with none of the user's settings, and halts once that
 * is ready. The launcher runs it once and archives the classes, as it does for {@link TrainingRun}.
 */
public final class ServeTrainingRun {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private ServeTrainingRun() {}

  /** Takes a folder of skills, and an empty folder that the caller deletes afterwards. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    String port = freePort();
    Thread server =
        new Thread(
            () ->
                Main.run(
                    Terminal.ofProcess(),
                    "serve",
                    "--data",
                    arguments[1],
                    "--port",
                    port,
                    "--kafka-port",
                    freePort(),
                    "--import",
                    arguments[0]));
    server.start();
    Instant deadline = Instant.now().plus(PATIENCE);
    while (server.isAlive() && !isReady(port) && Instant.now().isBefore(deadline)) {
      Thread.sleep(200);
    }
    Runtime.getRuntime().halt(isReady(port) ? 0 : 1);
  }

  private static boolean isReady(String port) {
    try {
      URI.create("http://127.0.0.1:" + port + "/health/ready").toURL().openStream().close();
      return true;
    } catch (IOException notYet) {
      return false;
    }
  }

  private static String freePort() {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return Integer.toString(probe.getLocalPort());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
