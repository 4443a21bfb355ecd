package dev.skillstream.link;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.message.DeltaView;
import dev.skillstream.message.Failure;
import dev.skillstream.projection.Progress;
import dev.skillstream.query.HistoryQueries.LinkChange;
import dev.skillstream.read.Reads;
import dev.skillstream.tables.Database;
import dev.skillstream.write.Commands;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Link deltas as they happen. Each reader follows the history table at its own pace and holds no
 * connection to it while writing, so a slow one delays no one else.
 */
public final class LinkFeed implements AutoCloseable {
  private static final int MAX_READERS = 200;
  private static final int BATCH = 500;
  private static final Duration QUIET = Duration.ofSeconds(2);

  private final Reads reads;
  private final Callers callers;
  private final Progress progress;
  private final Database database;
  private final Commands commands;
  private final Semaphore readers = new Semaphore(MAX_READERS);
  private volatile boolean closed;

  /** Sends a reader what is new in one vault, and says whether there was anything. */
  private interface News {
    boolean send(Caller caller, String vaultId) throws IOException;
  }

  public LinkFeed(
      Reads reads, Callers callers, Progress progress, Database database, Commands commands) {
    this.database = database;
    this.commands = commands;
    this.reads = reads;
    this.callers = callers;
    this.progress = progress;
  }

  /**
   * Streams until the reader leaves, or loses the right to read.
   *
   * @param from where to start if there is no cursor to {@code resume} from; null for now
   */
  public void stream(
      FeedReader out,
      String token,
      @Nullable String vault,
      @Nullable String resume,
      @Nullable Instant from)
      throws IOException {
    Caller caller = callers.authenticate(token);
    Set<String> scope = caller.scope(vault);

    FeedIds ids = new FeedIds(database, commands);
    FeedCursor cursor =
        resume != null && !resume.isEmpty()
            ? ids.resume(resume, scope)
            : ids.start(start(caller, scope, from));
    Set<String> only = vault == null ? null : scope;
    serve(
        out,
        token,
        only,
        ids.write(cursor),
        (now, vaultId) -> send(out, now, vaultId, cursor, ids));
  }

  /**
   * Streams only the number of a vault's last command, whenever it has grown. It is for a reader
   * that then fetches the present, and so also has to hear of commands that change no link.
   */
  public void streamSequence(FeedReader out, String token, String vault) throws IOException {
    AtomicLong sent = new AtomicLong();
    serve(
        out,
        token,
        callers.authenticate(token).scope(vault),
        null,
        (caller, vaultId) -> {
          long sequence = reads.read(caller, reading -> reading.sequenceOf(vaultId));
          boolean grown = sent.getAndSet(sequence) != sequence;
          if (grown) {
            out.event(null, Map.of("sequence", sequence));
          }
          return grown;
        });
  }

  private void serve(
      FeedReader out, String token, @Nullable Set<String> only, @Nullable String cursor, News news)
      throws IOException {
    if (!readers.tryAcquire()) {
      throw new Failure(
          Failure.Kind.OVERLOADED,
          "The limit of " + MAX_READERS + " readers of the link feed is reached");
    }
    try {
      out.started(cursor);
      follow(out, token, only, news);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      readers.release();
    }
  }

  private FeedCursor start(Caller caller, Set<String> scope, @Nullable Instant from) {
    return reads.read(caller, reading -> FeedCursor.at(reading.tables().history(), scope, from));
  }

  private void follow(FeedReader out, String token, @Nullable Set<String> only, News news)
      throws IOException, InterruptedException {
    long lastWritten = System.nanoTime();
    while (!closed) {
      long tick = progress.tick();
      Caller caller = callers.ofToken(token);
      if (caller == null || (only != null && !caller.vaultIds().containsAll(only))) {
        return;
      }
      boolean found = false;
      for (String vaultId : only == null ? caller.vaultIds() : only) {
        found |= news.send(caller, vaultId);
      }
      if (found || System.nanoTime() - lastWritten >= QUIET.toNanos()) {
        // Only a write shows that the reader has gone.
        out.paused(!found);
        lastWritten = System.nanoTime();
      }
      if (!found) {
        progress.awaitTickAfter(tick, QUIET);
      }
    }
  }

  private boolean send(
      FeedReader out, Caller caller, String vaultId, FeedCursor cursor, FeedIds ids)
      throws IOException {
    FeedCursor.Position after = cursor.in(vaultId);
    List<LinkChange> rows =
        reads.read(
            caller,
            reading ->
                reading
                    .tables()
                    .history()
                    .linkChanges(vaultId, after.sequence(), after.event(), BATCH));
    Map<FeedCursor.Position, DeltaView> deltas = new LinkedHashMap<>();
    for (LinkChange row : rows) {
      DeltaView delta =
          deltas.computeIfAbsent(
              new FeedCursor.Position(row.sequence(), row.eventIndex()),
              place ->
                  new DeltaView(
                      vaultId,
                      row.sequence(),
                      row.commandId(),
                      row.actor(),
                      row.time(),
                      new DeltaView.Place(
                          row.sourceType(), row.sourceId(), row.sourceSkillId(), vaultId),
                      row.cause(),
                      new ArrayList<>(),
                      new ArrayList<>()));
      if (caller.canRead(row.targetVaultId())) {
        (row.action().equals("added") ? delta.added() : delta.removed())
            .add(
                new DeltaView.Edge(
                    row.linkId(),
                    new DeltaView.Place(
                        row.targetType(), row.targetId(), row.targetSkillId(), row.targetVaultId()),
                    row.kind(),
                    row.origin(),
                    row.note()));
      }
    }
    for (Map.Entry<FeedCursor.Position, DeltaView> next : deltas.entrySet()) {
      cursor.move(vaultId, next.getKey());
      ids.reached(Instant.parse(next.getValue().time()));
      if (!next.getValue().added().isEmpty() || !next.getValue().removed().isEmpty()) {
        out.event(ids.write(cursor), next.getValue());
      }
    }
    return !rows.isEmpty();
  }

  @Override
  public void close() {
    closed = true;
  }
}
