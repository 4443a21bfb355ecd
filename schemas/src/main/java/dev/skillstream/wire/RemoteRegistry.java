package dev.skillstream.wire;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Schema ids from a registry with Confluent's HTTP API, such as a server's {@code /registry}. */
final class RemoteRegistry implements SchemaRegistry {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String url;
  private final BuiltInRegistry shipped = new BuiltInRegistry();
  private final HttpClient http =
      HttpClient.newBuilder().connectTimeout(Duration.ofSeconds(5)).build();
  private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();
  private final Map<Schema, Integer> ids = new ConcurrentHashMap<>();

  RemoteRegistry(String url) {
    this.url = url.replaceFirst("/$", "");
  }

  @Override
  public int idOf(Schema schema) {
    return ids.computeIfAbsent(schema, this::lookUp);
  }

  private int lookUp(Schema schema) {
    String body =
        JSON.createObjectNode()
            .put("schema", requireNonNull(shipped.schemaOf(shipped.idOf(schema))).toString())
            .toString();
    JsonNode found =
        ask(
            request("/subjects/" + BuiltInRegistry.subjectOf(schema, Topics.DEFAULT))
                .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                .POST(HttpRequest.BodyPublishers.ofString(body)));
    if (found == null) {
      throw new IllegalArgumentException(
          "The registry at "
              + url
              + " does not know this version's "
              + schema.getName()
              + "; upgrade the server first");
    }
    return found.path("id").asInt();
  }

  /** An unknown id is asked for again the next time, since the server may be upgraded meanwhile. */
  @Override
  public @Nullable Schema schemaOf(int id) {
    return schemas.computeIfAbsent(
        id,
        same -> {
          JsonNode found = ask(request("/schemas/ids/" + id));
          return found == null ? null : new Schema.Parser().parse(found.path("schema").asText());
        });
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(url + path)).timeout(Duration.ofSeconds(20));
  }

  /** Null if the registry has no such schema. */
  private @Nullable JsonNode ask(HttpRequest.Builder request) {
    try {
      HttpResponse<String> answer =
          http.send(request.build(), HttpResponse.BodyHandlers.ofString());
      JsonNode json = JSON.readTree(answer.body());
      if (answer.statusCode() == 404 && json.has("error_code")) {
        return null;
      }
      if (answer.statusCode() != 200) {
        throw new IOException("it answered " + answer.statusCode());
      }
      return json;
    } catch (IOException e) {
      throw new IllegalStateException("The schema registry at " + url + " cannot be asked", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while asking the schema registry", e);
    }
  }
}
