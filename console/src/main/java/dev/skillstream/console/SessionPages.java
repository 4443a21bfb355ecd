package dev.skillstream.console;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.account.Accounts;
import dev.skillstream.account.DeviceLogins;
import dev.skillstream.api.Caller;
import dev.skillstream.http.Answers;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Signing in and out, and approving a command line's login. */
record SessionPages(Router router, DeviceLogins logins, SignInLinks links) {
  private static final Duration SESSION = Duration.ofDays(7);

  void mount() {
    // The address bar shows this after a failed attempt, so people reload it.
    router.open(HandlerType.GET, "/sign-in", http -> http.redirect("/"));
    router.open(
        HandlerType.POST,
        "/sign-in",
        http ->
            signIn(
                http,
                http.formParam("token"),
                requireNonNullElse(http.formParam("next"), "/"),
                "That token is not valid. It may have been revoked, or have expired."));
    router.open(
        HandlerType.GET,
        "/sign-in/{code}",
        http ->
            signIn(
                http,
                links.redeem(http.pathParam("code")),
                "/",
                "That link has been used, or has expired. Sign in with a token instead."));
    router.post(
        "/sign-out",
        visit -> {
          new Accounts(visit.store()).signOut(visit.caller());
          setCookie(visit.http(), "", Duration.ZERO);
          visit.redirect("/");
        });
    router.get(
        "/device",
        visit -> {
          String code = visit.parameter("user_code");
          device(
              visit, code, code.isEmpty() ? "ask" : logins.isPending(code) ? "confirm" : "unknown");
        });
    router.post(
        "/device",
        visit -> {
          boolean approved = visit.field("decision").equals("approve");
          device(
              visit,
              "",
              !logins.decide(visit.field("user_code"), visit.caller(), approved)
                  ? "unknown"
                  : approved ? "approved" : "denied");
        });
  }

  private static void device(Visit visit, String code, String state) {
    visit.show("device", "", Map.of("code", code, "state", state));
  }

  /** The cookie holds a token of its own, which expires, and which signing out revokes. */
  private void signIn(Context http, @Nullable String token, String next, String fault) {
    String given = requireNonNullElse(token, "").strip();
    Caller caller = router.store().callerOf(given);
    if (caller == null) {
      router.signInPage(http, 401, next, fault);
      return;
    }
    setCookie(
        http,
        new Accounts(router.store()).startSession(caller, given, Instant.now().plus(SESSION)),
        SESSION);
    http.redirect(next.matches("/(?![/\\\\])[!-~]*") ? next : "/", HttpStatus.SEE_OTHER);
  }

  private static void setCookie(Context http, String token, Duration life) {
    http.header(
        "Set-Cookie",
        Visit.COOKIE
            + "="
            + token
            + "; Path=/; Max-Age="
            + life.toSeconds()
            + "; HttpOnly; SameSite=Lax"
            + (Answers.origin(http).startsWith("https") ? "; Secure" : ""));
  }
}
