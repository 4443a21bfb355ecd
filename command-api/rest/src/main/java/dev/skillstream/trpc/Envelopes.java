package dev.skillstream.trpc;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.catalog.Failures;
import dev.skillstream.http.Statuses;
import dev.skillstream.json.Json;
import dev.skillstream.message.Failure;
import dev.skillstream.wire.Limits;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** tRPC's envelopes: takes a call or a batch to its procedures, and wraps what each gives. */
final class Envelopes {
  private static final int MAX_BATCH = 100;

  private final Map<String, Procedure> procedures;

  record Reply(int status, Object body, List<Failure> failures) {}

  Envelopes(List<Procedure> all) {
    procedures = all.stream().collect(Collectors.toMap(Procedure::name, procedure -> procedure));
  }

  Set<String> names() {
    return procedures.keySet();
  }

  Reply answer(
      String calls,
      boolean batch,
      boolean post,
      @Nullable Caller caller,
      Supplier<JsonNode> input) {
    if (!batch) {
      return call(calls, post, caller, input);
    }
    List<String> names = List.of(calls.split(",", -1));
    if (names.size() > MAX_BATCH) {
      return refusal(
          new Failure(
              Failure.Kind.INVALID, Limits.exceeded("the batch", names.size(), MAX_BATCH, "calls")),
          null);
    }
    if (names.stream()
            .map(procedures::get)
            .filter(Objects::nonNull)
            .map(Procedure::mutation)
            .distinct()
            .count()
        > 1) {
      return refusal(
          new Failure(Failure.Kind.INVALID, "A batch cannot mix queries and mutations"), null);
    }
    List<Reply> replies =
        IntStream.range(0, names.size())
            .mapToObj(
                i -> call(names.get(i), post, caller, () -> input.get().path(Integer.toString(i))))
            .toList();
    return new Reply(
        replies.stream().map(Reply::status).distinct().count() == 1 ? replies.get(0).status : 207,
        replies.stream().map(Reply::body).toList(),
        replies.stream().flatMap(reply -> reply.failures.stream()).toList());
  }

  private Reply call(String name, boolean post, @Nullable Caller caller, Supplier<JsonNode> input) {
    try {
      Procedure procedure = procedures.get(name);
      if (procedure == null) {
        throw new Failure(Failure.Kind.NOT_FOUND, "No procedure found on this path");
      } else if (procedure.mutation() != post) {
        throw new Failure(
            Failure.Kind.METHOD_NOT_ALLOWED, post ? "A query needs GET" : "A mutation needs POST");
      } else if (caller == null && !procedure.open()) {
        throw new Failure(Failure.Kind.UNAUTHORIZED, "Authentication required");
      }
      return new Reply(
          200,
          Map.of("result", Map.of("data", procedure.action().apply(caller, input.get()))),
          List.of());
    } catch (RuntimeException e) {
      return refusal(TeamWording.of(Failures.from(e), name), name);
    }
  }

  static Reply refusal(Failure failure, @Nullable String path) {
    int status =
        failure.kind() == Failure.Kind.STALE_VERSION
            ? 409
            : failure.kind() == Failure.Kind.PURGED ? 404 : Statuses.of(failure);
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
    return new Reply(status, Map.of("error", error), List.of(failure));
  }
}
