package dev.skillstream.rest;

import com.fasterxml.jackson.databind.JavaType;
import dev.skillstream.json.Json;
import dev.skillstream.message.Effect;
import dev.skillstream.message.Page;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.write.Intent;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One REST operation. The router and the OpenAPI document are both made from these.
 *
 * @param query the record that its query string is bound to
 * @param body the record that its JSON body is bound to, if it has one
 * @param answer the type of its JSON answer; null if it has none, or writes its own
 * @param contentType what it answers with, if not JSON
 */
public record Route(
    HandlerType method,
    String path,
    String summary,
    Class<?> query,
    @Nullable Class<?> body,
    int status,
    @Nullable JavaType answer,
    @Nullable String contentType,
    Action action) {
  /** Serves a call, and returns the answer to write as JSON, if any. */
  public interface Action {
    @Nullable Object run(Call call) throws IOException;
  }

  /**
   * The name that generated clients give it, such as getSkillsBySkillHistory. It follows from the
   * method and the path, so it stays for as long as they do.
   */
  String operationId() {
    return Stream.of(path.substring(Rest.ROOT.length()).replace("{", "by/").split("\\W+", -1))
        .filter(word -> !word.isEmpty())
        .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
        .collect(Collectors.joining("", method.name().toLowerCase(Locale.ROOT), ""));
  }

  /** Whether it changes skills, files or links, and so takes {@code ?propose=true}. */
  boolean isProposable() {
    return !method.equals(HandlerType.GET)
        && path.substring(Rest.ROOT.length())
            .matches("/skills(?!.*/purge$).*|/links.*|/undo|/vaults/\\{vault}/(skills|import)");
  }

  /** Whether it appends no command, so that a read-only token may call it. */
  boolean isOpenToReaders() {
    return method.equals(HandlerType.GET)
        || body == SkillMessages.Conversion.class
        || body == UsageMessages.UsageBatch.class;
  }

  /**
   * Whether a propose-only token may call it without {@code ?propose=true}. Each raw command is
   * checked by itself.
   */
  boolean isOpenToProposers() {
    return path.equals(Rest.ROOT + "/commands")
        || path.equals(Rest.ROOT + "/proposals/{proposal}/withdraw");
  }

  /** Whether it writes one skill, and so takes {@code Prefer: return=minimal}. */
  boolean hasReceipt() {
    return method.equals(HandlerType.DELETE)
        ? path.endsWith("/skills/{skill}")
        : !method.equals(HandlerType.GET) && answer != null && answer.hasRawClass(SkillView.class);
  }

  /** For a route that takes no query parameters. */
  record None() {}

  /** Describes a route step by step. */
  static final class Builder {
    private final HandlerType method;
    private final String path;
    private final String summary;
    private Class<?> query = None.class;
    private @Nullable Class<?> body;
    private int status = 200;

    private Builder(HandlerType method, String path, String summary) {
      this.method = method;
      this.path = Rest.ROOT + path;
      this.summary = summary;
    }

    Builder query(Class<?> type) {
      query = type;
      return this;
    }

    Builder body(Class<?> type) {
      body = type;
      return this;
    }

    Builder creates() {
      status = 201;
      return this;
    }

    <T> Route gives(Class<T> type, Function<Call, T> action) {
      return json(Json.MAPPER.constructType(type), action);
    }

    <T> Route givesPage(Class<T> type, Function<Call, Page<T>> action) {
      return json(Json.MAPPER.getTypeFactory().constructParametricType(Page.class, type), action);
    }

    /** A list that always fits on one page. */
    <T> Route givesAll(Class<T> type, Function<Call, List<T>> action) {
      return givesPage(type, call -> new Page<>(action.apply(call), null));
    }

    /** A write that is applied once, and is answered with the skill that it leaves. */
    Route writesSkill(BiFunction<Call, Intent, Outcome> write) {
      return json(
          Json.MAPPER.constructType(SkillView.class),
          call -> {
            Outcome outcome = call.once(intent -> write.apply(call, intent));
            Object answer = call.written(outcome);
            if (status == 201 && !(answer instanceof Effect)) {
              call.http.header("Location", Rest.ROOT + "/skills/" + outcome.getIds().get(0));
            }
            return answer;
          });
    }

    Route does(Consumer<Call> action) {
      return new Route(
          method,
          path,
          summary,
          query,
          body,
          204,
          null,
          null,
          call -> {
            action.accept(call);
            return null;
          });
    }

    Route streams(String contentType, Streamer action) {
      return new Route(
          method,
          path,
          summary,
          query,
          body,
          200,
          null,
          contentType,
          call -> {
            action.write(call);
            return null;
          });
    }

    Route json(JavaType type, Function<Call, ?> action) {
      return new Route(method, path, summary, query, body, status, type, null, action::apply);
    }
  }

  interface Streamer {
    void write(Call call) throws IOException;
  }

  static Builder get(String path, String summary) {
    return new Builder(HandlerType.GET, path, summary);
  }

  static Builder post(String path, String summary) {
    return new Builder(HandlerType.POST, path, summary);
  }

  static Builder put(String path, String summary) {
    return new Builder(HandlerType.PUT, path, summary);
  }

  static Builder patch(String path, String summary) {
    return new Builder(HandlerType.PATCH, path, summary);
  }

  static Builder delete(String path, String summary) {
    return new Builder(HandlerType.DELETE, path, summary);
  }
}
