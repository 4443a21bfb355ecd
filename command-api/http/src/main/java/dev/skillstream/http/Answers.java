package dev.skillstream.http;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.json.Json;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.message.Failure;
import dev.skillstream.message.ProblemDocument;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The parts of HTTP that every protocol here shares. */
public final class Answers {
  private static final Pattern JSON_TYPE =
      Pattern.compile("(?i)application/([\\w.+-]+\\+)?json\\s*(;.*)?");
  static final String PUBLIC_URL = "skillstream.publicUrl";
  private static final String BEARER = "Bearer ";

  private Answers() {}

  public static @Nullable String bearer(Context http) {
    String header = http.header("Authorization");
    return header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
        ? header.substring(BEARER.length()).strip()
        : null;
  }

  /**
   * The scheme, host and port that URLs are handed out under: the public URL, or else what the
   * caller used.
   */
  public static String origin(Context http) {
    return requireNonNullElse(http.<String>attribute(PUBLIC_URL), askedOrigin(http));
  }

  /**
   * The scheme, host and port of the request as it arrived, which behind a proxy may be the proxy's
   * choice.
   */
  public static String askedOrigin(Context http) {
    return ("https".equals(http.header("X-Forwarded-Proto")) ? "https" : http.scheme())
        + "://"
        + http.host();
  }

  public static String shareUrl(Context http, String secret) {
    return origin(http) + "/share/" + secret;
  }

  public static boolean isJson(Context http) {
    return JSON_TYPE.matcher(requireNonNullElse(http.contentType(), "")).matches();
  }

  public static void json(Context http, int status, Object body) {
    json(http, status, "application/json", body);
  }

  public static void json(Context http, int status, String contentType, Object body) {
    http.status(status).contentType(contentType);
    try {
      Json.MAPPER.writeValue(http.res().getOutputStream(), body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void problem(Context http, Failure failure) {
    int status = Statuses.of(failure);
    hint(http, failure);
    json(
        http,
        status,
        "application/problem+json",
        new ProblemDocument(
            HttpStatus.forStatus(status).getMessage(),
            status,
            failure.kind().name(),
            failure.getMessage(),
            failure.details(),
            failure.commandId()));
  }

  /** Sets the headers that tell a client what to do about a failure. */
  public static void hint(Context http, Failure failure) {
    if (Statuses.isWorthRetrying(failure)) {
      http.header("Retry-After", "1");
    } else if (failure.kind() == Failure.Kind.UNAUTHORIZED
        && !http.res().containsHeader("WWW-Authenticate")) {
      http.header("WWW-Authenticate", "Bearer");
    }
  }

  /** Sends a user's file as a download that no browser will run, whatever it holds. */
  public static void file(Context http, String path, String contentType, byte[] bytes) {
    String name =
        FilePaths.urlEncoded(path.substring(path.lastIndexOf('/') + 1))
            .replace("'", "%27")
            .replace("(", "%28")
            .replace(")", "%29")
            .replace("*", "%2A");
    http.contentType(contentType)
        .header("Content-Disposition", "attachment; filename*=UTF-8''" + name)
        .header("Content-Security-Policy", "sandbox; default-src 'none'");
    http.res().setContentLength(bytes.length);
    try {
      // Written now, while the request still holds its share of the content budget.
      http.res().getOutputStream().write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
