package dev.skillstream.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.json.Json;
import dev.skillstream.message.Failure;
import dev.skillstream.read.ContentBudget;
import dev.skillstream.wire.Limits;
import io.javalin.http.Context;
import java.io.FilterInputStream;
import java.io.IOException;
import java.util.List;

/** Reads request bodies within a limit for each, and a budget for all large ones together. */
public record Bodies(ContentBudget budget) {

  /** For requests that need no token. */
  public static final int SMALL = ContentBudget.FREE;

  /** The body as JSON; a missing node if there is none. */
  public JsonNode json(Context http, int limit) {
    long declared = http.req().getContentLengthLong();
    if (declared > limit) {
      throw tooLarge(declared, limit, "bytes");
    }
    budget.admitBody((int) declared);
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
              budget.admitBody((int) count);
              return read;
            }
          });
    } catch (IOException e) {
      throw Failure.invalid("body", "the body ended early, or came too slowly");
    }
  }

  private static Failure tooLarge(long size, int limit, String unit) {
    return Failure.of(
        Failure.Kind.TOO_LARGE,
        List.of(Failure.Detail.of("body", Limits.exceeded("the body", size, limit, unit))),
        null);
  }
}
