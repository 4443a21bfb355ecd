package dev.skillstream.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Map;

/** A terminal whose input is given and whose output is kept. */
final class Screen {
  static final String CLEAR_LINE = "\r\u001b[K";

  final Terminal terminal;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  Screen(boolean interactive, String typed, Map<String, String> environment) {
    terminal =
        new Terminal(
            environment,
            new ByteArrayInputStream(typed.getBytes(UTF_8)),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            interactive);
  }

  static Screen watched() {
    return new Screen(true, "", Map.of());
  }

  static Screen piped(String typed) {
    return new Screen(false, typed, Map.of());
  }

  String out() {
    return out.toString(UTF_8);
  }

  String err() {
    return err.toString(UTF_8);
  }
}
