package dev.skillstream.trpc;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.api.Caller;
import dev.skillstream.api.Failure;
import dev.skillstream.api.Store;
import dev.skillstream.http.Answers;
import dev.skillstream.http.Bodies;
import dev.skillstream.http.HttpServer;
import dev.skillstream.json.Json;
import dev.skillstream.wire.Limits;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** tRPC's HTTP transport, as the Better Skills clients use it: single calls and batches. */
public final class Trpc implements HttpServer.Part {
  private static final int MAX_BATCH = 100;
  private static final Map<Pattern, String> NOT_OFFERED =
      Map.of(
          Pattern.compile("skills\\.\\w*Share\\w*"), "shares",
          Pattern.compile("vaults\\.(inviteMember|invitations\\.\\w+)"), "invitations",
          Pattern.compile(
                  "vaults\\.(createEnterprise|updateColor)|hasActivated|completeOnboarding"),
              "this procedure");

  private final Store store;
  private final @Nullable String corsOrigin;
  private final Map<String, Procedure> procedures;

  private record Envelope(int status, Map<String, ?> body) {}

  /** Prepares the procedures. {@code corsOrigin} may call them from a browser. */
  public Trpc(Store store, @Nullable String corsOrigin) {
    this.store = store;
    this.corsOrigin = corsOrigin;
    procedures =
        Stream.of(
                new SkillReadProcedures(store).all(),
                new SkillWriteProcedures(store).all(),
                new VaultProcedures(store).all())
            .flatMap(List::stream)
            .collect(Collectors.toMap(Procedure::name, procedure -> procedure));
  }

  public Set<String> procedureNames() {
    return procedures.keySet();
  }

  @Override
  public void mount(RoutesConfig routes, Bodies bodies) {
    routes.get("/trpc/{calls}", http -> serve(http, bodies, false));
    routes.post("/trpc/{calls}", http -> serve(http, bodies, true));
    routes.options(
        "/trpc/{calls}",
        http ->
            allowOrigin(http)
                .status(204)
                .header("Access-Control-Allow-Methods", "GET,POST,OPTIONS")
                .header("Access-Control-Allow-Headers", "Content-Type,Authorization"));
  }

  private Context allowOrigin(Context http) {
    return corsOrigin == null
        ? http
        : http.header("Access-Control-Allow-Origin", corsOrigin)
            .header("Access-Control-Allow-Credentials", "true");
  }

  private void serve(Context http, Bodies bodies, boolean post) {
    allowOrigin(http);
    boolean batch = "1".equals(http.queryParam("batch"));
    List<String> names =
        batch ? List.of(http.pathParam("calls").split(",", -1)) : List.of(http.pathParam("calls"));
    List<Envelope> envelopes = new ArrayList<>();
    try {
      refuseWhole(http, names, post);
      Caller caller = store.callerOf(Answers.bearer(http));
      Supplier<JsonNode> input = input(http, bodies, post, caller != null);
      for (int i = 0; i < names.size(); i++) {
        String key = Integer.toString(i);
        envelopes.add(
            call(http, names.get(i), post, caller, batch ? () -> input.get().path(key) : input));
      }
    } catch (RuntimeException e) {
      Envelope bare = error(http, Failure.from(e), null);
      Answers.json(http, bare.status, bare.body);
      return;
    }
    int status =
        envelopes.stream().map(Envelope::status).distinct().count() == 1
            ? envelopes.get(0).status
            : 207;
    Answers.json(
        http,
        status,
        batch ? envelopes.stream().map(Envelope::body).toList() : envelopes.get(0).body);
  }

  private void refuseWhole(Context http, List<String> names, boolean post) {
    if (names.size() > MAX_BATCH) {
      throw new Failure(
          Failure.Kind.INVALID, Limits.exceeded("the batch", names.size(), MAX_BATCH, "calls"));
    } else if (post && !Answers.isJson(http)) {
      throw new Failure(
          Failure.Kind.UNSUPPORTED_MEDIA_TYPE, "The content type must be application/json");
    } else if (names.stream()
            .filter(procedures::containsKey)
            .map(name -> requireNonNull(procedures.get(name)).mutation())
            .distinct()
            .count()
        > 1) {
      throw new Failure(Failure.Kind.INVALID, "A batch cannot mix queries and mutations");
    }
  }

  /**
   * Unreadable input fails each call that needs it. No public procedure does, so a stranger's is
   * not read.
   */
  private static Supplier<JsonNode> input(
      Context http, Bodies bodies, boolean post, boolean authenticated) {
    try {
      JsonNode json =
          !authenticated
              ? MissingNode.getInstance()
              : post
                  ? bodies.json(http, Bodies.LIMIT)
                  : Json.parse(requireNonNullElse(http.queryParam("input"), ""));
      return () -> json;
    } catch (Failure unreadable) {
      return () -> {
        throw unreadable;
      };
    }
  }

  private Envelope call(
      Context http, String name, boolean post, @Nullable Caller caller, Supplier<JsonNode> input) {
    try {
      Procedure procedure = procedures.get(name);
      if (procedure == null) {
        throw NOT_OFFERED.entrySet().stream()
            .filter(known -> known.getKey().matcher(name).matches())
            .map(known -> Failure.notOffered(known.getValue()))
            .findAny()
            .orElseGet(
                () -> new Failure(Failure.Kind.NOT_FOUND, "No procedure found on this path"));
      } else if (procedure.mutation() != post) {
        throw new Failure(
            Failure.Kind.METHOD_NOT_ALLOWED, post ? "A query needs GET" : "A mutation needs POST");
      } else if (caller == null && !procedure.open()) {
        throw new Failure(Failure.Kind.UNAUTHORIZED, "Authentication required");
      }
      return new Envelope(
          200, Map.of("result", Map.of("data", procedure.action().apply(caller, input.get()))));
    } catch (RuntimeException e) {
      return error(http, Failure.from(e), name);
    }
  }

  private static Envelope error(Context http, Failure failure, @Nullable String path) {
    Answers.hint(http, failure);
    int status =
        failure.kind() == Failure.Kind.STALE_VERSION
            ? 409
            : failure.kind() == Failure.Kind.PURGED ? 404 : failure.kind().status();
    String code =
        switch (status) {
          case 401 -> "UNAUTHORIZED";
          case 403 -> "FORBIDDEN";
          case 404 -> "NOT_FOUND";
          case 405 -> "METHOD_NOT_SUPPORTED";
          case 409 -> "CONFLICT";
          case 413 -> "PAYLOAD_TOO_LARGE";
          case 415 -> "UNSUPPORTED_MEDIA_TYPE";
          case 429 -> "TOO_MANY_REQUESTS";
          case 500 -> "INTERNAL_SERVER_ERROR";
          case 503 -> "SERVICE_UNAVAILABLE";
          default -> "BAD_REQUEST";
        };
    // tRPC numbers its own codes after the status, and borrows JSON-RPC's for the rest.
    int number = status == 400 ? -32600 : status >= 500 ? -32603 : -32000 - status % 100;
    ObjectNode error = Json.object().put("message", failure.getMessage()).put("code", number);
    ObjectNode data = error.putObject("data").put("code", code).put("httpStatus", status);
    if (path != null) {
      data.put("path", path);
    }
    return new Envelope(status, Map.of("error", error));
  }
}
