package dev.skillstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.json.Json;
import dev.skillstream.link.LinkFeed;
import dev.skillstream.message.DeltaView;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The link feed as server-sent events. */
public final class ServerSentDeltas implements LinkFeed.Reader {
  private final Context http;

  private ServerSentDeltas(Context http) {
    this.http = http;
  }

  public static void stream(
      LinkFeed feed, Context http, String token, @Nullable String vault, @Nullable Instant from)
      throws IOException {
    feed.stream(new ServerSentDeltas(http), token, vault, http.header("Last-Event-ID"), from);
  }

  @Override
  public void started(String cursor) throws IOException {
    http.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
    // An id without data sets the reader's place, so even a reconnect before the first delta misses
    // nothing.
    write("retry: 1000\nid: " + cursor + "\n\n");
    paused(false);
  }

  @Override
  public void delta(String cursor, DeltaView delta) throws IOException {
    write("id: " + cursor + "\ndata: " + Json.MAPPER.writeValueAsString(delta) + "\n\n");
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
