package dev.skillstream.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.screening.Screen;
import dev.skillstream.wire.Contents;
import java.util.stream.Collectors;

/** Secrets for tests. They are put together when a test runs, so no scanner finds them here. */
public final class MadeUp {
  private MadeUp() {}

  /** A token in Pulumi's format, which is the same for the same name. */
  public static String token(String name) {
    return "pul-" + Contents.hash(name.getBytes(UTF_8)).substring(0, 40);
  }

  /** A text in Unicode's tag characters, which nothing displays. */
  public static String hidden(String text) {
    return text.chars()
        .mapToObj(c -> Character.toString(0xE0000 + c))
        .collect(Collectors.joining());
  }

  /** False for the rare token that looks like a placeholder. */
  public static boolean isFound(String token) {
    return !Screen.scan(token).isEmpty();
  }

  public static String fingerprintOf(String finding) {
    return Screen.scan(finding).get(0).fingerprint();
  }
}
