package dev.skillstream.history;

import dev.skillstream.api.Caller;
import dev.skillstream.api.Store;
import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.TopicScan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the events topic for a caller, in constant memory. Purged content is never given out. */
public record EventLog(Store store) {
  /** Takes events one by one. */
  public interface Sink {
    void write(Event event) throws IOException;
  }

  /**
   * The events of the caller's vaults, each vault's in order. Links into vaults that the caller
   * cannot read are left out. An administrator who asks for all vaults also gets the users.
   */
  public void visible(
      Caller caller,
      @Nullable String vault,
      @Nullable Instant from,
      @Nullable Instant to,
      Sink sink) {
    Set<String> scope = caller.scope(vault);
    scan(
        scope.size() == 1 && vault != null ? scope.iterator().next() : null,
        event -> {
          boolean user =
              vault == null && caller.user().admin() && event.getBody() instanceof UserRegistered;
          if ((!user && !scope.contains(event.getVaultId()))
              || (from != null && event.getTime().isBefore(from))
              || (to != null && event.getTime().isAfter(to))) {
            return;
          }
          if (event.getBody() instanceof LinkDelta delta) {
            event.setBody(caller.censored(delta));
          } else if (event.getBody() instanceof TargetWatched watched
              && !caller.canRead(watched.getWatcherVaultId())) {
            watched.setWatcherVaultId("");
          }
          sink.write(event);
        });
  }

  /** Every event of the store: a backup. */
  public void all(Sink sink) {
    scan(null, sink);
  }

  private void scan(@Nullable String vaultId, Sink sink) {
    // Until the topic is compacted, purged content is still on it.
    Map<String, Long> purges = store.database().read(sql -> new HistoryQueries(sql).purges());
    try (TopicScan scan = new TopicScan(store.cluster(), store.cluster().topics().events())) {
      (vaultId == null ? scan : scan.onlyPartitionOf(vaultId))
          .forEach(
              record -> {
                if (record.value() == null) {
                  return;
                }
                Event event = store.cluster().wire().decode(record.value(), Event.class);
                if (event.getBody() instanceof ContentWritten piece
                    && purges.getOrDefault(piece.getSkillId() + piece.getHash(), 0L)
                        > event.getSequence()) {
                  return;
                }
                try {
                  sink.write(event);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
    }
  }
}
