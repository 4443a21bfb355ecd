package dev.skillstream.console;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.account.Accounts;
import dev.skillstream.account.DeviceLogins;
import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.caller.Secrets;
import dev.skillstream.http.Answers;
import dev.skillstream.http.Statuses;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Token;
import dev.skillstream.signin.Provider;
import dev.skillstream.wire.Times;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Signing in and out, and approving a command line's login. */
record SessionPages(
    Callers callers, Accounts accounts, Router router, DeviceLogins logins, SignInLinks links) {
  private static final Duration SESSION = Duration.ofDays(7);

  private static final String PENDING = "skillstream_sign_in";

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
    Provider provider = router.provider();
    if (provider != null) {
      router.open(HandlerType.GET, "/oidc/start", http -> startAt(provider, http));
      router.open(HandlerType.GET, Provider.CALLBACK, http -> comeBack(provider, http));
    }
    router.post(
        "/sign-out",
        visit -> {
          accounts.signOut(visit.caller());
          Cookies.set(visit.http(), Visit.COOKIE, "", Duration.ZERO);
          return new Reply.Done("/", Flash.NONE);
        });
    router.get("/device", this::device);
    router.post(
        "/device",
        visit -> {
          boolean approved = visit.field("decision").equals("approve");
          if (!logins.decide(visit.field("user_code"), visit.caller(), approved)) {
            throw new Failure(Failure.Kind.STALE_VERSION, "That login is no longer waiting");
          }
          return visit.done(
              "/",
              "The login was "
                  + (approved ? "approved" : "denied")
                  + ". You can return to the terminal.");
        });
  }

  private void device(Visit visit) {
    String code = visit.parameter("user_code");
    String longest = Times.text(Instant.now().plus(DeviceLogins.TOKEN_LIFE));
    visit.show(
        "device",
        "",
        Map.of(
            "code",
            code,
            "pending",
            !code.isEmpty() && logins.isPending(code),
            "until",
            accounts
                .giver(visit.caller(), visit.token())
                .map(Token::expiresAt)
                .filter(end -> end.compareTo(longest) < 0)
                .orElse("")));
  }

  /** The cookie holds a token of its own, which expires, and which signing out revokes. */
  private void signIn(Context http, @Nullable String token, String next, String fault) {
    String given = requireNonNullElse(token, "").strip();
    Caller caller = callers.ofToken(given);
    if (caller == null && Forms.isScripted(http)) {
      throw Failure.at(Failure.Kind.UNAUTHORIZED, "token", fault, null);
    } else if (caller == null) {
      router.signInPage(http, 401, next, fault);
      return;
    }
    startSession(http, caller, given, next);
  }

  /** All that the way back needs is in the browser's cookie, so any process can finish it. */
  private static void startAt(Provider provider, Context http) {
    String next = Urls.query(requireNonNullElse(http.queryParam("next"), "/"));
    if (http.queryParam("moved") == null
        && !Answers.askedOrigin(http).equals(provider.publicUrl())) {
      // The cookie must belong to the host that the provider sends people back to.
      http.redirect(provider.publicUrl() + "/oidc/start?moved&next=" + next, HttpStatus.SEE_OTHER);
      return;
    }
    String secret = Secrets.random(30);
    Cookies.set(http, PENDING, secret + "." + next, Duration.ofMinutes(15));
    http.redirect(provider.signInUrl(secret), HttpStatus.SEE_OTHER);
  }

  private void comeBack(Provider provider, Context http) {
    String[] pending = requireNonNullElse(http.cookie(PENDING), "").split("\\.", 2);
    String next = pending.length == 2 ? FilePaths.decode(pending[1]) : "/";
    Cookies.set(http, PENDING, "", Duration.ZERO);
    try {
      startSession(
          http,
          provider.finishSignIn(pending[0], name -> requireNonNullElse(http.queryParam(name), "")),
          null,
          next);
    } catch (Failure failure) {
      router.signInPage(http, Statuses.of(failure), next, failure.getMessage());
    }
  }

  private void startSession(Context http, Caller caller, @Nullable String given, String next) {
    Cookies.set(
        http,
        Visit.COOKIE,
        accounts.startSession(caller, given, Instant.now().plus(SESSION)),
        SESSION);
    Forms.redirect(http, next.matches("/(?![/\\\\])[!-~]*") ? next : "/");
  }
}
