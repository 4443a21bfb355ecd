package dev.skillstream.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.api.Caller;
import dev.skillstream.api.Failure;
import dev.skillstream.api.Store;
import dev.skillstream.json.AvroJson;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.HistoryQueries.LinkChange;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.Node;
import dev.skillstream.value.NodeType;
import dev.skillstream.wire.Times;
import dev.skillstream.wire.Words;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Link deltas as server-sent events. Each reader follows the history table at its own pace and
 * holds no connection to it while writing, so a slow one delays no one else.
 */
public final class LinkFeed implements AutoCloseable {
  private static final int MAX_READERS = 200;
  private static final int BATCH = 500;
  private static final Duration QUIET = Duration.ofSeconds(2);

  private final Store store;
  private final Semaphore readers = new Semaphore(MAX_READERS);
  private volatile boolean closed;

  public LinkFeed(Store store) {
    this.store = store;
  }

  /**
   * Streams until the reader leaves, or loses the right to read.
   *
   * @param from where to start if there is no Last-Event-ID; null for now
   */
  public void stream(Context http, String token, @Nullable String vault, @Nullable Instant from)
      throws IOException {
    Caller caller = store.authenticate(token);
    Set<String> scope = caller.scope(vault);
    String resume = http.header("Last-Event-ID");
    FeedCursor cursor =
        resume != null && !resume.isEmpty() ? FeedCursor.parse(resume) : start(caller, scope, from);
    if (!readers.tryAcquire()) {
      throw new Failure(
          Failure.Kind.OVERLOADED,
          "The limit of " + MAX_READERS + " readers of the link feed is reached");
    }
    try {
      http.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
      OutputStream out = http.res().getOutputStream();
      // An id without data sets the reader's place, so even a reconnect before the first delta
      // misses nothing.
      out.write(("retry: 1000\nid: " + cursor + "\n\n").getBytes(UTF_8));
      out.flush();
      follow(out, token, vault == null ? null : scope, cursor);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      readers.release();
    }
  }

  private FeedCursor start(Caller caller, Set<String> scope, @Nullable Instant from) {
    return store.read(
        caller,
        reading -> {
          FeedCursor cursor = new FeedCursor();
          HistoryQueries history = reading.tables().history();
          scope.forEach(
              id ->
                  cursor.move(
                      id,
                      new FeedCursor.Place(
                          from == null
                              ? history.sequenceOf(id)
                              : history.sequenceBefore(id, Times.text(from)),
                          FeedCursor.Place.WHOLE)));
          return cursor;
        });
  }

  private void follow(OutputStream out, String token, @Nullable Set<String> only, FeedCursor cursor)
      throws IOException, InterruptedException {
    long lastWritten = System.nanoTime();
    while (!closed) {
      long tick = store.progress().tick();
      Caller caller = store.callerOf(token);
      if (caller == null || (only != null && !caller.vaultIds().containsAll(only))) {
        return;
      }
      boolean found = false;
      for (String vaultId : only == null ? caller.vaultIds() : only) {
        found |= send(out, caller, vaultId, cursor);
      }
      if (found || System.nanoTime() - lastWritten >= QUIET.toNanos()) {
        // Only a write shows that the reader has gone.
        out.write(found ? new byte[0] : ":\n\n".getBytes(UTF_8));
        out.flush();
        lastWritten = System.nanoTime();
      }
      if (!found) {
        store.progress().awaitTickAfter(tick, QUIET);
      }
    }
  }

  private boolean send(OutputStream out, Caller caller, String vaultId, FeedCursor cursor)
      throws IOException {
    FeedCursor.Place after = cursor.in(vaultId);
    List<LinkChange> rows =
        store.read(
            caller,
            reading ->
                reading
                    .tables()
                    .history()
                    .linkChanges(vaultId, after.sequence(), after.event(), BATCH));
    Map<FeedCursor.Place, LinkDelta> deltas = new LinkedHashMap<>();
    for (LinkChange row : rows) {
      LinkDelta delta =
          deltas.computeIfAbsent(
              new FeedCursor.Place(row.sequence(), row.eventIndex()),
              place ->
                  new LinkDelta(
                      vaultId,
                      row.sequence(),
                      row.commandId(),
                      row.actor(),
                      Instant.parse(row.time()),
                      new Node(
                          Words.symbol(NodeType.class, row.sourceType()),
                          row.sourceId(),
                          row.sourceSkillId(),
                          vaultId),
                      Words.symbol(DeltaCause.class, row.cause()),
                      new ArrayList<>(),
                      new ArrayList<>()));
      if (caller.canRead(row.targetVaultId())) {
        Node target =
            new Node(
                Words.symbol(NodeType.class, row.targetType()),
                row.targetId(),
                row.targetSkillId(),
                row.targetVaultId());
        (row.action().equals("added") ? delta.getAdded() : delta.getRemoved())
            .add(new Link(row.linkId(), target, row.kind(), row.origin(), row.note()));
      }
    }
    for (Map.Entry<FeedCursor.Place, LinkDelta> next : deltas.entrySet()) {
      cursor.move(vaultId, next.getKey());
      if (!next.getValue().getAdded().isEmpty() || !next.getValue().getRemoved().isEmpty()) {
        out.write(
            ("id: " + cursor + "\ndata: " + AvroJson.write(next.getValue()) + "\n\n")
                .getBytes(UTF_8));
      }
    }
    return !rows.isEmpty();
  }

  @Override
  public void close() {
    closed = true;
  }
}
