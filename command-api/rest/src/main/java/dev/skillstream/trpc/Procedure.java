package dev.skillstream.trpc;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.json.Binder;
import dev.skillstream.json.Json;
import dev.skillstream.message.Failure;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One tRPC procedure. A public one is called with no caller. */
record Procedure(
    String name,
    boolean mutation,
    boolean open,
    BiFunction<@Nullable Caller, JsonNode, Object> action) {
  static <I> Procedure query(String name, Class<I> input, BiFunction<Caller, I, Object> action) {
    return new Procedure(name, false, false, bound(input, action));
  }

  static Procedure query(String name, Function<Caller, Object> action) {
    return new Procedure(
        name, false, false, (caller, input) -> action.apply(requireNonNull(caller)));
  }

  static <I> Procedure mutation(String name, Class<I> input, BiFunction<Caller, I, Object> action) {
    return new Procedure(name, true, false, bound(input, action));
  }

  /** For one that has no input, or binds it by itself. */
  static Procedure mutation(String name, BiFunction<Caller, JsonNode, Object> action) {
    return new Procedure(
        name, true, false, (caller, json) -> action.apply(requireNonNull(caller), json));
  }

  static <I> Procedure open(String name, Class<I> input, Function<I, Object> action) {
    return new Procedure(name, false, true, (caller, json) -> action.apply(bind(json, input)));
  }

  static Procedure open(String name, Supplier<Object> action) {
    return new Procedure(name, false, true, (caller, input) -> action.get());
  }

  private static <I> BiFunction<@Nullable Caller, JsonNode, Object> bound(
      Class<I> type, BiFunction<Caller, I, Object> action) {
    return (caller, json) -> action.apply(requireNonNull(caller), bind(json, type));
  }

  /** A schema failure's message is a JSON array of issues, as zod writes it. */
  static <I> I bind(JsonNode json, Class<I> type) {
    try {
      return Binder.bind(json, type, Binder.Mode.LENIENT);
    } catch (Failure failure) {
      ArrayNode issues = Json.MAPPER.createArrayNode();
      for (Failure.Detail detail : failure.details()) {
        ArrayNode path =
            issues
                .addObject()
                .put("code", "invalid_type")
                .put("message", detail.message())
                .putArray("path");
        Stream.of(String.valueOf(detail.field()).split("\\."))
            .filter(step -> !step.equals("input"))
            .forEach(
                step ->
                    path.add(
                        step.matches("\\d+")
                            ? IntNode.valueOf(Integer.parseInt(step))
                            : TextNode.valueOf(step)));
      }
      throw new Failure(Failure.Kind.INVALID, issues.toString());
    }
  }
}
