package dev.skillstream.registry;

import dev.skillstream.http.Answers;
import dev.skillstream.http.Bodies;
import dev.skillstream.http.HttpServer;
import dev.skillstream.json.Json;
import dev.skillstream.wire.BuiltInRegistry;
import dev.skillstream.wire.Cluster;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;

/**
 * The calls of Confluent's schema registry that serializers make. It serves the schemas that ship
 * with the program and accepts no others, so it has no state and needs no token.
 */
public final class RegistryRoutes implements HttpServer.Part {
  private static final String TYPE = "application/vnd.schemaregistry.v1+json";
  private static final String LEVEL = "FULL_TRANSITIVE";

  private final BuiltInRegistry shipped = new BuiltInRegistry();
  private final Cluster cluster;

  private record Version(String subject, int version, int id, String schema) {}

  /** An error with the registry's own number, whose first three digits are the status. */
  private static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;
    final int code;

    Refusal(int code, String message) {
      super(message, null, false, false);
      this.code = code;
    }
  }

  public RegistryRoutes(Cluster cluster) {
    this.cluster = cluster;
  }

  @Override
  public void mount(RoutesConfig routes, Bodies bodies) {
    BiConsumer<String, Function<Context, Object>> get =
        (path, answer) -> routes.get("/registry" + path, answering(answer));
    BiConsumer<String, Function<Context, Object>> post =
        (path, answer) -> routes.post("/registry" + path, answering(answer));
    get.accept("/schemas/types", http -> List.of("AVRO"));
    get.accept("/schemas/ids/{id}", http -> Map.of("schema", byId(http).schema));
    get.accept("/schemas/ids/{id}/schema", http -> Json.parse(byId(http).schema));
    get.accept(
        "/schemas/ids/{id}/versions",
        http -> List.of(Map.of("subject", byId(http).subject, "version", byId(http).version)));
    get.accept("/subjects", http -> versions().stream().map(Version::subject).distinct().toList());
    get.accept(
        "/subjects/{subject}/versions",
        http -> ofSubject(http).stream().map(Version::version).toList());
    get.accept("/subjects/{subject}/versions/{version}", this::byVersion);
    get.accept(
        "/subjects/{subject}/versions/{version}/schema",
        http -> Json.parse(byVersion(http).schema));
    get.accept(
        "/subjects/{subject}/versions/{version}/referencedby",
        http -> {
          byVersion(http);
          return List.of();
        });
    get.accept("/schemas", http -> versions());
    get.accept("/mode", http -> Map.of("mode", "READONLY"));
    get.accept("/mode/{subject}", http -> Map.of("mode", "READONLY"));
    get.accept("/config", http -> Map.of("compatibilityLevel", LEVEL));
    // Only the topology reads commands, so their schema may gain kinds of change.
    get.accept(
        "/config/{subject}",
        http ->
            Map.of(
                "compatibilityLevel",
                http.pathParam("subject").equals(cluster.topics().commands() + "-value")
                    ? "BACKWARD_TRANSITIVE"
                    : LEVEL));
    post.accept(
        "/subjects/{subject}",
        http -> posted(http, bodies).orElseThrow(() -> new Refusal(40403, "Schema not found")));
    post.accept(
        "/subjects/{subject}/versions",
        http ->
            posted(http, bodies)
                .orElseThrow(
                    () ->
                        new Refusal(
                            40901,
                            "This registry holds only Skillstream's own schemas; fetch the"
                                + " subject's latest version and write with that")));
    post.accept(
        "/compatibility/subjects/{subject}/versions/{version}",
        http -> Map.of("is_compatible", posted(http, bodies).isPresent()));
    // Clients try the newest calls first, and fall back only on a 404 in the registry's own form.
    for (HandlerType method :
        List.of(HandlerType.GET, HandlerType.POST, HandlerType.PUT, HandlerType.DELETE)) {
      routes.addHttpHandler(
          method,
          "/registry/*",
          answering(
              http -> {
                throw new Refusal(404, "HTTP 404 Not Found");
              }));
    }
  }

  private static Handler answering(Function<Context, Object> answer) {
    return http -> {
      try {
        Answers.json(http, 200, TYPE, answer.apply(http));
      } catch (Refusal refusal) {
        Answers.json(
            http,
            refusal.code < 1_000 ? refusal.code : refusal.code / 100,
            TYPE,
            Map.of("error_code", refusal.code, "message", String.valueOf(refusal.getMessage())));
      }
    };
  }

  private List<Version> versions() {
    Map<String, Integer> counts = new HashMap<>();
    List<Version> versions = new ArrayList<>();
    for (Schema schema : shipped.all()) {
      String subject = BuiltInRegistry.subjectOf(schema, cluster.topics());
      versions.add(
          new Version(
              subject,
              counts.merge(subject, 1, Integer::sum),
              cluster.wire().registry().idOf(schema),
              schema.toString()));
    }
    return versions;
  }

  private Version byId(Context http) {
    return versions().stream()
        .filter(version -> Integer.toString(version.id).equals(http.pathParam("id")))
        .findAny()
        .orElseThrow(() -> new Refusal(40403, "Schema not found"));
  }

  private List<Version> ofSubject(Context http) {
    List<Version> found =
        versions().stream()
            .filter(version -> version.subject.equals(http.pathParam("subject")))
            .toList();
    if (found.isEmpty()) {
      throw new Refusal(40401, "Subject not found");
    }
    return found;
  }

  private Version byVersion(Context http) {
    List<Version> all = ofSubject(http);
    String wanted = http.pathParam("version");
    return wanted.equals("latest") || wanted.equals("-1")
        ? all.get(all.size() - 1)
        : all.stream()
            .filter(version -> Integer.toString(version.version).equals(wanted))
            .findAny()
            .orElseThrow(() -> new Refusal(40402, "Version not found"));
  }

  /** Under any subject, since serializers name theirs by topic or by record, as they are set up. */
  private Optional<Version> posted(Context http, Bodies bodies) {
    String text = bodies.json(http, Bodies.SMALL).path("schema").asText();
    try {
      return shipped.find(new Schema.Parser().parse(text)).stream()
          .mapToObj(id -> versions().get(id - 1))
          .findAny();
    } catch (AvroRuntimeException | NullPointerException | IllegalArgumentException e) {
      throw new Refusal(42201, "Invalid schema");
    }
  }
}
