package dev.skillstream.remote;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which server to talk to, and as whom: from the environment, a saved login, or the local server.
 */
public record Credentials(String url, @Nullable String token) {
  private static final String USUAL_URL = "http://127.0.0.1:3000";

  /** A saved login has a token, and the note of a local server says where its token is. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record Saved(@Nullable String url, @Nullable String token, @Nullable String tokenFile) {}

  public static Credentials find(Terminal terminal) throws IOException {
    Saved login = read(loginFile(terminal));
    Saved local = read(localFile(terminal));
    String url =
        normal(
            Stream.of(terminal.variable("SKILLSTREAM_URL"), login.url, local.url)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(USUAL_URL));
    String token = terminal.variable("SKILLSTREAM_TOKEN");
    // A saved token goes only to the server that it came from.
    if (token == null && isSame(url, login.url)) {
      token = login.token;
    }
    if (token == null
        && isSame(url, local.url)
        && local.tokenFile != null
        && Files.isReadable(Path.of(local.tokenFile))) {
      token = Files.readString(Path.of(local.tokenFile)).strip();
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
    SafeFiles.writePrivate(loginFile(terminal), Codec.text(new Saved(url, token, null)) + "\n");
  }

  /** Removes the saved login, and returns it. */
  public static @Nullable Credentials forget(Terminal terminal) throws IOException {
    Saved login = read(loginFile(terminal));
    return Files.deleteIfExists(loginFile(terminal)) && login.url != null
        ? new Credentials(login.url, login.token)
        : null;
  }

  /** Lets this user's commands find the server that was started last. */
  public static void announceLocal(Terminal terminal, String url, Path tokenFile)
      throws IOException {
    SafeFiles.writePrivate(
        localFile(terminal),
        Codec.text(new Saved(url, null, tokenFile.toAbsolutePath().toString())) + "\n");
  }

  private static boolean isSame(String url, @Nullable String other) {
    return other != null
        && url.replace("//localhost:", "//127.0.0.1:")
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

  private static Saved read(Path file) throws IOException {
    try {
      return Files.exists(file)
          ? Codec.read(Files.readAllBytes(file), Saved.class)
          : new Saved(null, null, null);
    } catch (JsonProcessingException e) {
      throw new Stop(file + " is damaged; delete it");
    }
  }
}
