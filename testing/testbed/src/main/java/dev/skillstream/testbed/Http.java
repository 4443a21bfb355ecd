package dev.skillstream.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A plain HTTP client for one server and one token. */
public record Http(String url, @Nullable String token) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(2))
          .build();

  /** An answer, whatever its status. */
  public record Answer(int status, String text, HttpHeaders headers) {
    public JsonNode json() {
      return Json.parse(text);
    }

    public String header(String name) {
      return headers.firstValue(name).orElse("");
    }

    /** The JSON of an answer that must be a success. */
    public JsonNode ok() {
      if (status >= 300 || status == 207) {
        throw new IllegalStateException(status + " " + text);
      }
      return json();
    }
  }

  /** A JSON object of names and values, in turn. */
  public static ObjectNode object(@Nullable Object... namesAndValues) {
    ObjectNode object = Json.object();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.set(String.valueOf(namesAndValues[i]), Json.MAPPER.valueToTree(namesAndValues[i + 1]));
    }
    return object;
  }

  public Http as(@Nullable String other) {
    return new Http(url, other);
  }

  public JsonNode get(String path) {
    return rest("GET", path, null).ok();
  }

  /** A path under {@code /api/v1}. */
  public Answer rest(String method, String path, @Nullable Object body, String... headers) {
    return send(method, "/api/v1" + path, body, headers);
  }

  public Answer query(String procedure, Object input) {
    return send(
        "GET", "/trpc/" + procedure + "?input=" + URLEncoder.encode(input.toString(), UTF_8), null);
  }

  public Answer mutate(String procedure, Object input) {
    return send("POST", "/trpc/" + procedure, input);
  }

  /** Throws {@link UncheckedIOException} if there is no answer. */
  public Answer send(String method, String path, @Nullable Object body, String... headers) {
    HttpResponse<String> response =
        exchange(request(method, path, body, headers), HttpResponse.BodyHandlers.ofString());
    return new Answer(response.statusCode(), response.body(), response.headers());
  }

  /** The body of an answer as it arrives. */
  public HttpResponse<InputStream> open(String path, String... headers) {
    return exchange(request("GET", path, null, headers), HttpResponse.BodyHandlers.ofInputStream());
  }

  private HttpRequest request(
      String method, String path, @Nullable Object body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .timeout(Duration.ofMinutes(2))
            .header("Content-Type", "application/json")
            .method(
                method,
                body == null
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofString(body.toString()));
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    for (int i = 0; i < headers.length; i += 2) {
      request.setHeader(headers[i], headers[i + 1]);
    }
    return request.build();
  }

  private static <T> HttpResponse<T> exchange(
      HttpRequest request, HttpResponse.BodyHandler<T> handler) {
    try {
      return CLIENT.send(request, handler);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
