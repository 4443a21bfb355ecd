package dev.skillstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.json.Json;
import dev.skillstream.link.FeedReader;
import dev.skillstream.link.LinkFeed;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Writes a feed as server-sent events. */
public record ServerSentEvents(Context http) implements FeedReader {
  /**
   * Some clients drop an id that comes without data. This event has empty data, and a name that
   * keeps it from onmessage. Its field has no colon, so a reader that looks for "data:" lines
   * passes over it.
   */
  private static final String ONLY_A_CURSOR = "event: cursor\ndata\n";

  public static void stream(
      LinkFeed feed, Context http, String token, @Nullable String vault, @Nullable Instant from)
      throws IOException {
    feed.stream(new ServerSentEvents(http), token, vault, http.header("Last-Event-ID"), from);
  }

  @Override
  public void started(@Nullable String cursor) throws IOException {
    http.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
    // With a cursor from the start, even a reconnect before the first event misses nothing.
    write("retry: 1000\n");
    event(cursor, null);
    paused(false);
  }

  @Override
  public void event(@Nullable String cursor, @Nullable Object event) throws IOException {
    write(
        (cursor == null ? "" : "id: " + cursor + "\n")
            + (event != null
                ? "data: " + Json.MAPPER.writeValueAsString(event) + "\n"
                : cursor != null ? ONLY_A_CURSOR : "")
            + "\n");
  }

  @Override
  public void paused(boolean idle) throws IOException {
    write(idle ? ":\n\n" : "");
    http.res().getOutputStream().flush();
  }

  private void write(String text) throws IOException {
    http.res().getOutputStream().write(text.getBytes(UTF_8));
  }
}
