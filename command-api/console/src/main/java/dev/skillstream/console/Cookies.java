package dev.skillstream.console;

import dev.skillstream.http.Answers;
import io.javalin.http.Context;
import java.time.Duration;

/** The console's cookies, which no script can read. */
final class Cookies {
  private Cookies() {}

  static void set(Context http, String name, String value, Duration life) {
    http.res()
        .addHeader(
            "Set-Cookie",
            name
                + "="
                + value
                + "; Path=/; Max-Age="
                + life.toSeconds()
                + "; HttpOnly; SameSite=Lax"
                + (Answers.origin(http).startsWith("https") ? "; Secure" : ""));
  }
}
