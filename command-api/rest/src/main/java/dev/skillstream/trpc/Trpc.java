package dev.skillstream.trpc;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.catalog.Catalog;
import dev.skillstream.catalog.Failures;
import dev.skillstream.http.Answers;
import dev.skillstream.http.Bodies;
import dev.skillstream.http.HttpServer;
import dev.skillstream.json.Json;
import dev.skillstream.message.Failure;
import dev.skillstream.read.Reads;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** tRPC's HTTP transport, as the Better Skills clients use it: single calls and batches. */
public final class Trpc implements HttpServer.Part {

  private final Callers callers;
  private final @Nullable String corsOrigin;
  private final Envelopes envelopes;

  /** Prepares the procedures. {@code corsOrigin} may call them from a browser. */
  public Trpc(Catalog catalog, @Nullable String corsOrigin) {
    callers = catalog.callers();
    Reads reads = catalog.reads();
    this.corsOrigin = corsOrigin;
    envelopes =
        new Envelopes(
            Stream.of(
                    new SkillReadProcedures(reads).all(),
                    new SkillWriteProcedures(reads, catalog.skillWrites(), catalog.skillCopies())
                        .all(),
                    new VaultProcedures(catalog.vaults()).all(),
                    new TeamProcedures(
                            catalog.invitations(),
                            catalog.accounts(),
                            catalog.vaults(),
                            catalog.founding())
                        .all(),
                    new ShareProcedures(reads, catalog.shares(), catalog.skillCopies()).all())
                .flatMap(List::stream)
                .toList());
  }

  public Set<String> procedureNames() {
    return envelopes.names();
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
    Envelopes.Reply reply;
    try {
      if (post && !Answers.isJson(http)) {
        throw new Failure(
            Failure.Kind.UNSUPPORTED_MEDIA_TYPE, "The content type must be application/json");
      }
      String operator =
          http.pathParam("calls").equals(TeamProcedures.CREATE)
              ? http.header("x-better-skills-admin-token")
              : null;
      Caller caller = callers.ofToken(operator != null ? operator : Answers.bearer(http));
      reply =
          envelopes.answer(
              http.pathParam("calls"),
              "1".equals(http.queryParam("batch")),
              post,
              caller,
              input(http, bodies, post, caller != null));
    } catch (RuntimeException e) {
      reply = Envelopes.refusal(Failures.from(e), null);
    }
    reply.failures().forEach(failure -> Answers.hint(http, failure));
    if (reply.status() == 405) {
      http.header("Allow", post ? "GET" : "POST");
    }
    Answers.json(http, reply.status(), reply.body());
  }

  /**
   * Unreadable input fails each call that needs it. No public procedure takes a body, so a
   * stranger's is not read.
   */
  private static Supplier<JsonNode> input(
      Context http, Bodies bodies, boolean post, boolean authenticated) {
    try {
      JsonNode json =
          post && !authenticated
              ? MissingNode.getInstance()
              : post
                  ? bodies.json(http, Json.BODY_SIZE)
                  : Json.parse(requireNonNullElse(http.queryParam("input"), ""));
      return () -> json;
    } catch (Failure unreadable) {
      return () -> {
        throw unreadable;
      };
    }
  }
}
