package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.catalog.Failures;
import dev.skillstream.http.Answers;
import dev.skillstream.http.Statuses;
import dev.skillstream.message.Failure;
import dev.skillstream.read.Reads;
import dev.skillstream.signin.Provider;
import dev.skillstream.tables.DatabaseException;
import dev.skillstream.vault.Invitations;
import dev.skillstream.wire.Limits;
import dev.skillstream.write.Submissions;
import gg.jte.TemplateEngine;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Mounts pages behind what they all need: a session, a CSRF check, headers, and an error page. */
record Router(
    RoutesConfig routes,
    Callers callers,
    Reads reads,
    Submissions submissions,
    Invitations invitations,
    TemplateEngine templates,
    Forms forms,
    @Nullable Provider provider) {
  private static final int MAX_FORM = 8 * Limits.MIB;
  private static final String SIGN_OUT = "/sign-out";
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src"
          + " 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

  /** A page for someone who is signed in. */
  interface Action {
    void serve(Visit visit) throws IOException;
  }

  void get(String path, Action action) {
    open(HandlerType.GET, path, http -> signedIn(http, action));
  }

  /** A form that changes something. */
  void post(String path, Forms.Form form) {
    guarded(
        path,
        visit -> {
          if (!path.equals(SIGN_OUT)) {
            visit.caller().requireProposer();
          }
          forms.serve(visit, form);
        });
  }

  /** A request with a form's body, which must come from one of this session's pages. */
  void guarded(String path, Action action) {
    open(
        HandlerType.POST,
        path,
        http ->
            signedIn(
                http,
                visit -> {
                  // A bearer token is never sent by a browser of its own accord, so it needs no
                  // second proof.
                  if (Answers.bearer(http) != null
                      || MessageDigest.isEqual(
                          visit.csrf().getBytes(UTF_8), visit.field("csrf").getBytes(UTF_8))) {
                    action.serve(visit);
                  } else if (Forms.isScripted(http)) {
                    // Only this site's scripts can set that header, and read the answer.
                    forms.ask(
                        http, visit.frame(""), new Reply.Question(403, "part/session", Map.of()));
                  } else {
                    fail(
                        http,
                        Frame.NO_ONE,
                        new Failure(
                            Failure.Kind.FORBIDDEN,
                            "This form is from another session or another site"));
                  }
                }));
  }

  /** A page that anyone may ask for. */
  void open(HandlerType method, String path, Handler handler) {
    routes.addHttpHandler(
        method,
        path,
        http -> {
          http.header("Content-Security-Policy", POLICY)
              .header(
                  "Referrer-Policy", path.startsWith("/share/") ? "no-referrer" : "same-origin");
          try {
            if (!method.equals(HandlerType.GET)
                && !requireNonNullElse(http.header("Sec-Fetch-Site"), "none")
                    .matches("same-origin|none")) {
              throw new Failure(Failure.Kind.FORBIDDEN, "This form is from another site");
            }
            long length = http.req().getContentLengthLong();
            reads
                .budget()
                .admitBody(
                    (int)
                        Math.min(
                            MAX_FORM,
                            length < 0 && !method.equals(HandlerType.GET) ? MAX_FORM : length));
            handler.handle(http);
          } catch (Failure | DatabaseException e) {
            fail(http, Frame.NO_ONE, Failures.from(e));
          }
        });
  }

  void signInPage(Context http, int status, String next, String fault) {
    Visit.render(
        http.status(status),
        templates,
        "signIn",
        Frame.NO_ONE,
        Map.of("next", next, "fault", fault, "company", provider != null));
  }

  private void signedIn(Context http, Action action) throws IOException {
    String token =
        requireNonNullElse(Answers.bearer(http), requireNonNullElse(http.cookie(Visit.COOKIE), ""));
    Caller caller = callers.ofToken(token);
    if (caller == null) {
      refuseStranger(http);
      return;
    }
    Visit visit = new Visit(http, reads, submissions, invitations, templates, caller, token);
    try {
      action.serve(visit);
    } catch (Failure failure) {
      // A frame is read from the tables, which may be what has failed.
      fail(
          http,
          failure.kind() == Failure.Kind.UNAVAILABLE ? Frame.NO_ONE : visit.frame(""),
          failure);
    }
  }

  private void refuseStranger(Context http) {
    if (http.path().equals(SIGN_OUT)) {
      Forms.redirect(http, "/");
    } else if (Forms.isScripted(http)) {
      forms.ask(http, Frame.NO_ONE, new Reply.Question(401, "part/session", Map.of()));
    } else {
      String next =
          !http.method().equals(HandlerType.GET)
              ? "/"
              : http.path() + (http.queryString() == null ? "" : "?" + http.queryString());
      signInPage(http, http.path().equals("/") ? 200 : 401, next, "");
    }
  }

  private void fail(Context http, Frame frame, Failure failure) {
    if (http.res().isCommitted()) {
      throw failure;
    }
    boolean isPage = http.method().equals(HandlerType.GET);
    if (Statuses.isWorthRetrying(failure)) {
      Answers.hint(http, failure);
      if (isPage) {
        http.header("Refresh", "3");
      }
    }
    if (isPage) {
      Visit.render(
          http.status(Statuses.of(failure)),
          templates,
          "error",
          frame,
          Map.of("failure", failure, "shared", http.path().startsWith("/share/")));
    } else {
      forms.ask(http, frame, Refusal.asQuestion(failure));
    }
  }
}
