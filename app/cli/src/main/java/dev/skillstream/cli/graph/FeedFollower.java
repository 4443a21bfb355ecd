package dev.skillstream.cli.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Refused;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads a feed of server-sent events. It reconnects where it left off, so a restart of the server
 * costs no event.
 */
final class FeedFollower {
  private final Session session;
  private final Printer printer;
  private @Nullable String cursor;

  /** Prints one event, which is given as JSON. */
  interface Printer {
    void print(byte[] event, @Nullable String cursor) throws IOException;
  }

  FeedFollower(Session session, Printer printer) {
    this.session = session;
    this.printer = printer;
  }

  void follow(Address feed, String what, @Nullable String start)
      throws IOException, InterruptedException {
    Api api = session.api();
    cursor = start;
    for (boolean connected = false; !session.terminal.out().checkError(); Thread.sleep(1_000)) {
      try (BufferedReader lines =
          new BufferedReader(
              new InputStreamReader(
                  api.open(
                      "GET",
                      feed,
                      null,
                      cursor == null ? Map.of() : Map.of("Last-Event-ID", cursor)),
                  UTF_8))) {
        session.terminal.note(
            connected ? "Connected again." : "Following " + what + "; Ctrl-C stops.");
        connected = true;
        read(lines);
      } catch (IOException e) {
        session.terminal.note("The connection broke; trying again.");
      } catch (Refused refused) {
        if (!connected || !refused.isPassing()) {
          throw refused;
        }
      }
    }
  }

  private void read(BufferedReader lines) throws IOException {
    String id = cursor;
    String data = null;
    for (String line = lines.readLine();
        line != null && !session.terminal.out().checkError();
        line = lines.readLine()) {
      if (line.startsWith("id: ")) {
        id = line.substring("id: ".length());
      } else if (line.startsWith("data: ")) {
        data = line.substring("data: ".length());
      } else if (line.isEmpty()) {
        // Only the empty line shows that an event is whole.
        if (data != null) {
          printer.print(data.getBytes(UTF_8), id);
        }
        cursor = id;
        data = null;
      }
    }
  }
}
