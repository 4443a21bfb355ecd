package dev.skillstream.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.json.Json;
import dev.skillstream.wire.BuiltInRegistry;
import dev.skillstream.wire.SchemaRegistry;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Schema ids from an Apicurio Registry. They are its content ids, which is what its Confluent-
 * compatible API gives to stock serializers. It uses version 2 of the REST API, which both Apicurio
 * 2 and 3 serve.
 */
public final class ApicurioRegistry implements SchemaRegistry {
  private static final String API = "apis/registry/v2/";
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(PATIENCE).build();
  private final String api;
  private final Map<Schema, Integer> ids = new HashMap<>();

  /**
   * Registers every schema that ships with this version.
   *
   * @param url the registry's address, with or without {@code /apis/registry/v2} at its end
   */
  public ApicurioRegistry(String url, Topics topics) {
    String folder = url.endsWith("/") ? url : url + "/";
    api = folder.endsWith(API) ? folder : folder + API;
    BuiltInRegistry shipped = new BuiltInRegistry();
    for (Schema schema : shipped.all()) {
      ids.put(schema, register(BuiltInRegistry.subjectOf(schema, topics), schema));
    }
    // The generated classes' schemas differ from the shipped ones in Java-only properties.
    Wire.types()
        .forEach(
            type -> ids.put(type, requireNonNull(ids.get(shipped.schemaOf(shipped.idOf(type))))));
  }

  @Override
  public int idOf(Schema schema) {
    return requireNonNull(ids.get(schema));
  }

  @Override
  public @Nullable Schema schemaOf(int id) {
    for (Map.Entry<Schema, Integer> known : ids.entrySet()) {
      if (known.getValue() == id) {
        return known.getKey();
      }
    }
    HttpResponse<String> answer = send(request("ids/contentIds/" + id));
    try {
      return answer.statusCode() == 404 ? null : new Schema.Parser().parse(bodyOf(answer));
    } catch (AvroRuntimeException e) {
      // The registry may also hold other programs' content, which need not be Avro.
      return null;
    }
  }

  /** A text that the subject already has keeps its id, and any other becomes a new version. */
  private int register(String subject, Schema schema) {
    HttpResponse<String> answer =
        send(
            request("groups/default/artifacts?ifExists=RETURN_OR_UPDATE&canonical=false")
                .header("Content-Type", "application/json")
                .header("Accept", "application/json")
                .header("X-Registry-ArtifactId", subject)
                .header("X-Registry-ArtifactType", "AVRO")
                .POST(HttpRequest.BodyPublishers.ofString(schema.toString(), UTF_8)));
    JsonNode id = Json.parse(bodyOf(answer)).path("contentId");
    if (!id.isInt()) {
      throw new IllegalStateException("The schema registry gave no content id for " + subject);
    }
    return id.intValue();
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(api + path)).timeout(PATIENCE);
  }

  private HttpResponse<String> send(HttpRequest.Builder builder) {
    HttpRequest request = builder.build();
    String fault = "The schema registry did not answer for " + request.uri().getPath();
    try {
      return client.send(request, HttpResponse.BodyHandlers.ofString(UTF_8));
    } catch (IOException e) {
      throw new IllegalStateException(fault, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(fault, e);
    }
  }

  private static String bodyOf(HttpResponse<String> answer) {
    String body = answer.body();
    if (answer.statusCode() / 100 != 2) {
      throw new IllegalStateException(
          "The schema registry answered %d for %s: %s"
              .formatted(
                  answer.statusCode(),
                  answer.uri().getPath(),
                  body.substring(0, Math.min(body.length(), 300))));
    }
    return body;
  }
}
