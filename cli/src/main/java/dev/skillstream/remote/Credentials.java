package dev.skillstream.remote;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.terminal.SafeFiles;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Which server to talk to, and as whom: from the environment, a saved login, or the local server.
 */
public record Credentials(String url, @Nullable String token) {
  private static final String USUAL_URL = "http://127.0.0.1:3000";

  public static Credentials find(Terminal terminal) throws IOException {
    JsonNode login = read(loginFile(terminal));
    JsonNode local = read(localFile(terminal));
    String url =
        normal(
            requireNonNullElse(
                terminal.variable("SKILLSTREAM_URL"),
                login.path("url").asText(local.path("url").asText(USUAL_URL))));
    String token = terminal.variable("SKILLSTREAM_TOKEN");
    // A saved token goes only to the server that it came from.
    if (token == null && isSame(url, login.path("url").asText())) {
      token = login.path("token").asText();
    }
    if (token == null
        && isSame(url, local.path("url").asText())
        && Files.isReadable(Path.of(local.path("tokenFile").asText()))) {
      token = Files.readString(Path.of(local.path("tokenFile").asText())).strip();
    }
    return new Credentials(url, token);
  }

  public static String normal(String url) {
    if (!url.matches("https?://[\\w.\\[\\]:-]+(/[\\w./~-]*)?")) {
      throw Stop.usage("\"" + url + "\" is not a server URL such as " + USUAL_URL);
    }
    return url.replaceFirst("/+$", "");
  }

  public void save(Terminal terminal) throws IOException {
    SafeFiles.writePrivate(
        loginFile(terminal), Trees.text(Trees.of("url", url, "token", token)) + "\n");
  }

  /** Removes the saved login, and returns it. */
  public static @Nullable Credentials forget(Terminal terminal) throws IOException {
    JsonNode login = read(loginFile(terminal));
    return Files.deleteIfExists(loginFile(terminal)) && login.has("url")
        ? new Credentials(login.path("url").asText(), login.path("token").asText())
        : null;
  }

  /** Lets this user's commands find the server that was started last. */
  public static void announceLocal(Terminal terminal, String url, Path tokenFile)
      throws IOException {
    SafeFiles.writePrivate(
        localFile(terminal),
        Trees.text(Trees.of("url", url, "tokenFile", tokenFile.toAbsolutePath().toString()))
            + "\n");
  }

  private static boolean isSame(String url, String other) {
    return url.replace("//localhost:", "//127.0.0.1:")
        .equals(other.replace("//localhost:", "//127.0.0.1:"));
  }

  private static Path loginFile(Terminal terminal) {
    return terminal.folder("XDG_CONFIG_HOME", ".config").resolve("skillstream/login.json");
  }

  private static Path localFile(Terminal terminal) {
    return terminal
        .folder("XDG_STATE_HOME", ".local/state")
        .resolve("skillstream/local-server.json");
  }

  private static JsonNode read(Path file) throws IOException {
    try {
      return Files.exists(file) ? Trees.parse(Files.readAllBytes(file)) : Trees.object();
    } catch (JsonProcessingException e) {
      throw new Stop(file + " is damaged; delete it");
    }
  }
}
