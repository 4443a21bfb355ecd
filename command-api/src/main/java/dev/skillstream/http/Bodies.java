package dev.skillstream.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.api.Failure;
import dev.skillstream.json.Json;
import dev.skillstream.wire.Limits;
import io.javalin.http.Context;
import java.io.FilterInputStream;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Reads request bodies within a limit for each, and a budget for all large ones together. */
public final class Bodies {
  /** The largest skill in Base64, with room to spare. */
  public static final int LIMIT = 72 * Limits.MIB;

  /** For requests that need no token. */
  public static final int SMALL = 256 * Limits.KIB;

  private static final String HELD = "skillstream.bodyBudget";

  private final Semaphore budget = new Semaphore(LIMIT + 8 * Limits.MIB);

  /** The body as JSON; a missing node if there is none. */
  public JsonNode json(Context http, int limit) {
    long declared = http.req().getContentLengthLong();
    if (declared > limit) {
      throw tooLarge(declared, limit, "bytes");
    }
    reserve(http, declared);
    try {
      return Json.parse(
          new FilterInputStream(http.req().getInputStream()) {
            private long count;

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
              int read = super.read(buffer, offset, length);
              count += Math.max(read, 0);
              if (count > limit) {
                throw tooLarge(count, limit, "or more bytes");
              }
              reserve(http, count);
              return read;
            }
          });
    } catch (IOException e) {
      throw Failure.invalid("body", "the body ended early, or came too slowly");
    }
  }

  /** Gives back what a request took from the budget. Its body is in memory until it is answered. */
  void release(Context http) {
    budget.release(requireNonNullElse(http.<Integer>attribute(HELD), 0));
    http.attribute(HELD, 0);
  }

  private void reserve(Context http, long size) {
    if (size <= SMALL) {
      return;
    }
    int more = (int) size - requireNonNullElse(http.<Integer>attribute(HELD), 0);
    try {
      if (more > 0 && !budget.tryAcquire(more, 10, TimeUnit.SECONDS)) {
        throw new Failure(
            Failure.Kind.OVERLOADED,
            "Too many large requests are being handled; try again shortly");
      }
      if (more > 0) {
        http.attribute(HELD, (int) size);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Failure(Failure.Kind.UNAVAILABLE, "The server is stopping");
    }
  }

  private static Failure tooLarge(long size, int limit, String unit) {
    return Failure.of(
        Failure.Kind.TOO_LARGE,
        List.of(Failure.Detail.of("body", Limits.exceeded("the body", size, limit, unit))),
        null);
  }
}
