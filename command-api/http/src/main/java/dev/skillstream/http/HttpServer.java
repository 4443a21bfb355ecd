package dev.skillstream.http;

import dev.skillstream.catalog.Failures;
import dev.skillstream.json.Json;
import dev.skillstream.message.Failure;
import dev.skillstream.read.ContentBudget;
import dev.skillstream.wire.Limits;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The HTTP server of a process: health and metrics always, and whatever else its roles mount. */
public final class HttpServer implements AutoCloseable {
  // Writes in flight and readers of the feed each hold a thread, and both are bounded below this.
  private static final int THREADS = 664;

  private final Javalin javalin;

  /** A set of routes. */
  public interface Part {
    void mount(RoutesConfig routes, Bodies bodies);
  }

  /**
   * What the process says of itself.
   *
   * @param waitingFor what keeps it from being ready; empty once it is
   * @param warnings what is wrong all the same
   */
  public record Probes(
      BooleanSupplier alive, Supplier<List<String>> waitingFor, Supplier<List<String>> warnings) {}

  public HttpServer(
      Probes health,
      Supplier<String> metrics,
      @Nullable String publicUrl,
      ContentBudget budget,
      List<Part> parts) {
    Bodies bodies = new Bodies(budget);
    javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              config.http.compressionStrategy = CompressionStrategy.NONE;
              config.http.prefer405over404 = true;
              config.http.maxRequestSize = 8L * Limits.MIB;
              config.jetty.multipartConfig.maxTotalRequestSize(
                  Json.BODY_SIZE, io.javalin.config.SizeUnit.BYTES);
              QueuedThreadPool threads = new QueuedThreadPool(THREADS, 4, 30_000);
              threads.setName("http");
              config.jetty.threadPool = threads;
              config.jetty.modifyHttpConfiguration(
                  http -> http.setRequestHeaderSize(64 * Limits.KIB));
              // Lets requests in flight finish.
              config.jetty.modifyServer(server -> server.setStopTimeout(10_000));

              RoutesConfig routes = config.routes;
              routes.before(
                  http ->
                      http.header("X-Content-Type-Options", "nosniff")
                          .header("Cache-Control", "no-store"));
              if (publicUrl != null) {
                routes.before(http -> http.attribute(Answers.PUBLIC_URL, publicUrl));
              }
              routes.after(http -> budget.release());
              routes.exception(Exception.class, HttpServer::fail);
              routes.exception(HttpResponseException.class, HttpServer::refuse);
              routes.get(
                  "/health/live",
                  http ->
                      http.status(health.alive.getAsBoolean() ? 200 : 503)
                          .result(health.alive.getAsBoolean() ? "alive\n" : "failed\n"));
              routes.get(
                  "/health/ready",
                  http -> {
                    List<String> waiting = health.waitingFor.get();
                    http.status(waiting.isEmpty() ? 200 : 503)
                        .result(
                            (waiting.isEmpty()
                                    ? "ready\n"
                                    : "waiting for " + String.join(", ", waiting) + "\n")
                                + health.warnings.get().stream()
                                    .map(warning -> "warning: " + warning + "\n")
                                    .collect(Collectors.joining()));
                  });
              routes.get(
                  "/metrics",
                  http ->
                      http.contentType("text/plain; version=0.0.4; charset=utf-8")
                          .result(metrics.get()));
              parts.forEach(part -> part.mount(routes, bodies));
            });
  }

  public void start(String host, int port) {
    javalin.start(host, port);
  }

  private static void refuse(HttpResponseException e, Context http) {
    if (e.getStatus() == 405) {
      http.header("Allow", String.join(", ", e.getDetails().values()));
    }
    fail(
        switch (e.getStatus()) {
          case 404 ->
              new Failure(
                  Failure.Kind.NOT_FOUND, "There is no such route; /openapi.json lists them");
          case 405 ->
              new Failure(Failure.Kind.METHOD_NOT_ALLOWED, "This route does not take this method");
          case 413 -> new Failure(Failure.Kind.TOO_LARGE, "The body is too large");
          default -> new Failure(Failure.Kind.INVALID, "The request is malformed");
        },
        http);
  }

  private static void fail(Exception e, Context http) {
    if (!http.res().isCommitted()) {
      http.res().resetBuffer();
      Answers.problem(http, Failures.from(e));
      return;
    }
    if (!(e instanceof IOException || e instanceof UncheckedIOException)) {
      LoggerFactory.getLogger(HttpServer.class).warn("An answer failed after it had begun", e);
    }
    // Breaking the connection is the only way left to say that the answer is not whole.
    ServletContextRequest.getServletContextRequest(http.req()).getServletChannel().abort(e);
  }

  @Override
  public void close() {
    javalin.stop();
  }
}
