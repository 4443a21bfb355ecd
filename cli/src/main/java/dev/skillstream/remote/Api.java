package dev.skillstream.remote;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.http.Bodies;
import dev.skillstream.terminal.Stop;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The REST API. Writes carry an idempotency key, so they are safely sent again when asked to. */
public final class Api {
  private static final int ATTEMPTS = 5;
  private static final int PAGE = 500;

  private final Credentials credentials;
  private @Nullable HttpClient patcher;

  private record Response(int status, InputStream body) {}

  public Api(Credentials credentials) {
    this.credentials = credentials;
  }

  public String url() {
    return credentials.url();
  }

  public JsonNode get(Address address) {
    return send("GET", address, null, Map.of());
  }

  public JsonNode post(Address address, JsonNode body) {
    return send("POST", address, body, Map.of());
  }

  public JsonNode delete(Address address) {
    return send("DELETE", address, null, Map.of());
  }

  /** Every item of a paged list. */
  public List<JsonNode> all(Address address) {
    return first(address, Integer.MAX_VALUE);
  }

  public List<JsonNode> first(Address address, int count) {
    List<JsonNode> items = new ArrayList<>();
    String cursor = null;
    do {
      JsonNode page =
          get(address.with("limit", Math.min(PAGE, count - items.size())).with("cursor", cursor));
      page.path("items").forEach(items::add);
      cursor = page.path("nextCursor").textValue();
    } while (cursor != null && items.size() < count);
    return items;
  }

  public JsonNode send(
      String method, Address address, @Nullable JsonNode body, Map<String, String> headers) {
    byte[] answer = bytes(method, address, body, headers);
    try {
      return answer.length == 0 ? Trees.object() : Trees.parse(answer);
    } catch (IOException e) {
      throw new Stop("the server at " + url() + " does not answer as Skillstream does");
    }
  }

  public byte[] bytes(
      String method, Address address, @Nullable JsonNode body, Map<String, String> headers) {
    try (InputStream answer = open(method, address, body, headers)) {
      return answer.readAllBytes();
    } catch (IOException e) {
      throw lost();
    }
  }

  /** The body of a successful answer, as it arrives. The caller closes it. */
  public InputStream open(
      String method, Address address, @Nullable JsonNode body, Map<String, String> headers) {
    Map<String, String> all = new HashMap<>(headers);
    all.put("Content-Type", "application/json");
    if (credentials.token() != null) {
      all.put("Authorization", "Bearer " + credentials.token());
    }
    if (!method.equals("GET")) {
      all.put("Idempotency-Key", UUID.randomUUID().toString());
    }
    byte[] bytes = body == null ? new byte[0] : Trees.bytes(body, false);
    if (bytes.length > Bodies.LIMIT) {
      throw new Stop(Limits.exceeded("the request", bytes.length, Bodies.LIMIT, "bytes"));
    }
    for (int attempt = 1; ; attempt++) {
      try {
        URI uri = URI.create(url() + address.path() + address.query());
        Response response =
            method.equals("PATCH") ? patch(uri, all, bytes) : exchange(method, uri, all, bytes);
        if (response.status < 300) {
          return response.body;
        }
        Refused refused = refusal(response);
        if (attempt == ATTEMPTS || (response.status != 429 && response.status != 503)) {
          throw refused;
        }
        Thread.sleep(1_000);
      } catch (IOException e) {
        throw new Refused(
            Refused.UNREACHABLE,
            Trees.of(
                "detail",
                "cannot reach the server at "
                    + url()
                    + "; start one with `skillstream serve`, or set SKILLSTREAM_URL"));
      } catch (IllegalArgumentException e) {
        throw new Stop("the server URL or the token holds characters that HTTP does not allow");
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new Stop("interrupted");
      }
    }
  }

  public Stop lost() {
    return new Stop("the connection to " + url() + " broke before the answer was whole");
  }

  private Refused refusal(Response response) throws IOException {
    try (InputStream body = response.body) {
      if (response.status == 401) {
        return new Refused(
            401,
            Trees.of(
                "detail",
                (credentials.token() == null ? "no token for " : "the token is not accepted by ")
                    + url()
                    + "; run `skillstream login`, or set SKILLSTREAM_TOKEN"));
      }
      return new Refused(response.status, Trees.parse(body.readNBytes(4 * Limits.MIB)));
    } catch (JsonProcessingException e) {
      return new Refused(
          response.status,
          Trees.of("detail", "the server at " + url() + " answered " + response.status));
    }
  }

  // HttpURLConnection starts in a tenth of the time that HttpClient takes, but knows no PATCH.
  private static Response exchange(String method, URI uri, Map<String, String> headers, byte[] body)
      throws IOException {
    HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection();
    connection.setRequestMethod(method);
    connection.setConnectTimeout(5_000);
    connection.setReadTimeout(600_000);
    connection.setInstanceFollowRedirects(false);
    headers.forEach(connection::setRequestProperty);
    if (method.equals("POST") || method.equals("PUT")) {
      connection.setDoOutput(true);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(body);
      }
    }
    int status = connection.getResponseCode();
    return new Response(
        status,
        status < 400
            ? connection.getInputStream()
            : requireNonNullElse(connection.getErrorStream(), InputStream.nullInputStream()));
  }

  private Response patch(URI uri, Map<String, String> headers, byte[] body)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri)
            .timeout(Duration.ofMinutes(10))
            .method("PATCH", HttpRequest.BodyPublishers.ofByteArray(body));
    headers.forEach(request::header);
    HttpResponse<InputStream> response =
        patcher().send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
    return new Response(response.statusCode(), response.body());
  }

  private synchronized HttpClient patcher() {
    if (patcher == null) {
      patcher =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .connectTimeout(Duration.ofSeconds(5))
              .build();
    }
    return patcher;
  }
}
