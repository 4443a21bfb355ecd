package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skillstream.query.HistoryQueries;
import gg.jte.TemplateEngine;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Answers every form. One that is sent again, as by a double click, a reload or a retry after a
 * lost answer, has its effect once and gets the first answer. {@code forms.js} is the browser's
 * half.
 */
final class Forms {
  /** On a request that the script has sent, and on an answer that is meant for it. */
  private static final String HEADER = "Skillstream-Form";

  /** What one form does. */
  interface Form {
    Reply send(Visit visit) throws IOException;
  }

  private final TemplateEngine templates;
  private final Map<String, CompletableFuture<Optional<Reply.Done>>> sent =
      Caffeine.newBuilder()
          .maximumSize(10_000)
          .expireAfterWrite(Duration.ofMinutes(10))
          .<String, CompletableFuture<Optional<Reply.Done>>>build()
          .asMap();

  Forms(TemplateEngine templates) {
    this.templates = templates;
  }

  static boolean isScripted(Context http) {
    return http.header(HEADER) != null;
  }

  void serve(Visit visit, Form form) throws IOException {
    Reply reply = once(visit, form);
    if (reply instanceof Reply.Done done) {
      done.flash().leave(visit.http(), visit.token());
      redirect(visit.http(), done.location());
    } else if (reply instanceof Reply.Question question) {
      ask(
          visit.http(),
          visit.frame(visit.http().pathParamMap().getOrDefault("vault", "")),
          question);
    }
  }

  /** The script goes there itself, since a redirect that it followed would use up the flash. */
  static void redirect(Context http, String location) {
    if (isScripted(http)) {
      http.status(HttpStatus.NO_CONTENT).header(HEADER, "done").header("Location", location);
    } else {
      http.redirect(location, HttpStatus.SEE_OTHER);
    }
  }

  /** Without the script, the question gets a page of its own, with a copy of the form's input. */
  void ask(Context http, Frame frame, Reply.Question question) {
    String part = Visit.html(templates, question.template(), frame, question.values());
    http.status(question.status());
    if (isScripted(http)) {
      http.header(HEADER, "answer").contentType(Visit.HTML).result(part.getBytes(UTF_8));
    } else {
      boolean mine = !frame.user().isEmpty() && !http.isMultipartFormData();
      Visit.render(
          http,
          templates,
          "answer",
          frame,
          Map.of("part", part, "input", mine ? http.formParamMap() : Map.of()));
    }
  }

  private Reply once(Visit visit, Form form) throws IOException {
    String key = visit.key();
    CompletableFuture<Optional<Reply.Done>> mine = new CompletableFuture<>();
    for (var first = sent.putIfAbsent(key, mine);
        first != null;
        first = sent.putIfAbsent(key, mine)) {
      Optional<Reply.Done> done = first.join();
      if (done.isPresent()) {
        return done.get();
      }
    }
    Optional<Reply.Done> done = Optional.empty();
    try {
      // The log knows what another process did, or this one before a restart.
      HistoryQueries.Logged logged = visit.submissions().logged(visit.caller(), key);
      Reply reply = logged == null ? form.send(visit) : doneBefore(visit, logged);
      done = reply instanceof Reply.Done success ? Optional.of(success) : done;
      return reply;
    } finally {
      if (done.isEmpty()) {
        sent.remove(key);
      }
      mine.complete(done);
    }
  }

  private static Reply doneBefore(Visit visit, HistoryQueries.Logged logged) {
    return new Reply.Done(
        visit.caller().canRead(logged.vaultId())
            ? Urls.vault(visit.vault(logged.vaultId()).slug()) + "/activity"
            : "/account",
        Flash.of(
            "That had worked the first time, and was not done again. If it made a token or a link,"
                + " that cannot be shown now: revoke it, and make another."));
  }
}
