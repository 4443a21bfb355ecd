package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.caller.Secrets;
import dev.skillstream.json.Json;
import dev.skillstream.report.Wording;
import io.javalin.http.Context;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Base64;
import java.util.List;

/**
 * What the page after a form says. It travels in a cookie, so any process can show it.
 *
 * @param undo the page that takes it back, or empty
 * @param secret a token or a link that cannot be shown again, or empty
 */
public record Flash(String text, String warning, String undo, String secret) {
  static final Flash NONE = of("");
  private static final String COOKIE = "skillstream_flash";
  // A browser keeps 4 KiB of a cookie.
  private static final int LONGEST = 350;

  static Flash of(String text) {
    return new Flash(text, "", "", "");
  }

  /** It is signed with the session, since other servers on this host can set cookies too. */
  void leave(Context http, String session) {
    String payload =
        Base64.getUrlEncoder()
            .withoutPadding()
            .encodeToString(
                Json.MAPPER
                    .valueToTree(
                        List.of(
                            Wording.cut(text, LONGEST),
                            Wording.cut(warning, LONGEST),
                            undo,
                            secret))
                    .toString()
                    .getBytes(UTF_8));
    Cookies.set(http, COOKIE, payload + "." + signature(payload, session), Duration.ofMinutes(1));
  }

  /** Each is shown once. */
  static Flash take(Context http, String session) {
    String[] parts = requireNonNullElse(http.cookie(COOKIE), "").split("\\.", -1);
    if (parts.length != 2) {
      return NONE;
    }
    Cookies.set(http, COOKIE, "", Duration.ZERO);
    if (!MessageDigest.isEqual(
        signature(parts[0], session).getBytes(UTF_8), parts[1].getBytes(UTF_8))) {
      return NONE;
    }
    JsonNode all = Json.parse(new String(Base64.getUrlDecoder().decode(parts[0]), UTF_8));
    return new Flash(
        all.path(0).asText(), all.path(1).asText(), all.path(2).asText(), all.path(3).asText());
  }

  private static String signature(String payload, String session) {
    return Secrets.hash("flash " + payload + " " + session);
  }
}
