package dev.skillstream.login;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.account.Accounts;
import dev.skillstream.account.DeviceLogins;
import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.http.Answers;
import dev.skillstream.http.Bodies;
import dev.skillstream.http.HttpServer;
import dev.skillstream.http.Statuses;
import dev.skillstream.message.Failure;
import dev.skillstream.message.LoginMessages;
import dev.skillstream.message.LoginMessages.Granted;
import dev.skillstream.message.LoginMessages.Started;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** The device login and sign-out under {@code /api/auth}, as the Better Skills CLI expects them. */
public record LoginRoutes(Callers callers, Accounts accounts, DeviceLogins logins)
    implements HttpServer.Part {

  private static final Set<String> CLIENTS = Set.of("better-skills-cli", LoginMessages.OUR_CLIENT);
  private static final String SCOPE = "openid profile email";

  @Override
  public void mount(RoutesConfig routes, Bodies bodies) {
    BiConsumer<String, BiConsumer<Context, JsonNode>> post =
        (path, action) ->
            routes.post(
                "/api/auth/device/" + path,
                http -> {
                  try {
                    if (!Answers.isJson(http)) {
                      throw new Failure(
                          Failure.Kind.UNSUPPORTED_MEDIA_TYPE,
                          "The content type must be application/json");
                    }
                    action.accept(http, bodies.json(http, Bodies.SMALL));
                  } catch (Failure failure) {
                    Answers.json(
                        http,
                        Statuses.of(failure),
                        Map.of(
                            "code",
                            failure.kind() == Failure.Kind.INVALID
                                ? "VALIDATION_ERROR"
                                : failure.kind().name(),
                            "message",
                            failure.getMessage()));
                  }
                });
    post.accept("code", this::start);
    post.accept("token", this::poll);
    post.accept("approve", (http, body) -> decide(http, body, true));
    post.accept("deny", (http, body) -> decide(http, body, false));
    routes.get(
        "/api/auth/device",
        http -> {
          String code = requireNonNullElse(http.queryParam("user_code"), "");
          answer(
              http,
              logins.isPending(code),
              Map.of("user_code", code, "status", "pending"),
              "invalid_request");
        });
    routes.post(
        "/api/auth/sign-out",
        http -> {
          Caller caller = callers.ofToken(Answers.bearer(http));
          if (caller != null) {
            accounts.signOut(caller);
          }
          Answers.json(http, 200, Map.of("success", true));
        });
  }

  private void start(Context http, JsonNode body) {
    String client = field(body, "client_id");
    if (!CLIENTS.contains(client)) {
      refuse(http, 400, "invalid_client");
      return;
    }
    DeviceLogins.Codes codes = logins.start(client);
    String page = Answers.origin(http) + "/device";
    Answers.json(
        http,
        200,
        new Started(
            codes.deviceCode(),
            codes.userCode(),
            page,
            page + "?user_code=" + codes.userCode(),
            DeviceLogins.PATIENCE.toSeconds(),
            DeviceLogins.INTERVAL.toSeconds()));
  }

  private void poll(Context http, JsonNode body) {
    if (!field(body, "grant_type").equals(LoginMessages.GRANT)) {
      throw Failure.invalid("grant_type", "grant_type must be " + LoginMessages.GRANT);
    }
    DeviceLogins.Answer answer = logins.poll(field(body, "device_code"), field(body, "client_id"));
    answer(
        http,
        answer.token() != null,
        new Granted(
            requireNonNullElse(answer.token(), ""), "Bearer", answer.life().toSeconds(), SCOPE),
        answer.error());
  }

  private void decide(Context http, JsonNode body, boolean approved) {
    Caller caller = callers.ofToken(Answers.bearer(http));
    if (caller == null) {
      refuse(http, 401, "unauthorized");
    } else {
      answer(
          http,
          logins.decide(field(body, "userCode"), caller, approved),
          Map.of("success", true),
          "invalid_request");
    }
  }

  private static void answer(Context http, boolean succeeded, Object success, String error) {
    if (succeeded) {
      Answers.json(http, 200, success);
    } else {
      refuse(http, 400, error);
    }
  }

  private static void refuse(Context http, int status, String error) {
    Answers.json(
        http, status, Map.of("error", error, "error_description", error.replace('_', ' ')));
  }

  private static String field(JsonNode body, String name) {
    if (!body.path(name).isTextual()) {
      throw Failure.invalid(name, name + " is required");
    }
    return body.get(name).textValue();
  }
}
