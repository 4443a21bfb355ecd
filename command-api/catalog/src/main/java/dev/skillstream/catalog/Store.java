package dev.skillstream.catalog;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.discovery.Discovery;
import dev.skillstream.message.Failure;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.projection.Progress;
import dev.skillstream.query.Tables;
import dev.skillstream.read.ContentBudget;
import dev.skillstream.read.Reading;
import dev.skillstream.search.SearchIndex;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Cluster;
import dev.skillstream.write.Commands;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What every service works with: the tables to read, and the one way to write.
 *
 * @param scratchFolder where checks and rebuilds put their replay
 */
public record Store(
    Cluster cluster,
    Database database,
    Progress progress,
    Commands commands,
    Path scratchFolder,
    Callers callers,
    ContentBudget budget,
    Discovery discovery,
    ShareCache shareCache) {
  private static final int SUGGESTIONS = 3;
  private static final Duration HISTORY_PATIENCE = Duration.ofSeconds(20);

  /**
   * Reads one snapshot on a caller's behalf. The queries may be run twice. Compute afterwards, not
   * in them: connections are few.
   */
  public <T extends @Nullable Object> T read(Caller caller, Function<Reading, T> queries) {
    discovery.noteRead();
    try {
      return budget.loading(
          () ->
              database.read(
                  budget::count,
                  sql -> queries.apply(new Reading(new Tables(sql), caller, budget))));
    } catch (Failure failure) {
      throw withSuggestions(caller, failure);
    }
  }

  /** As {@link #read}, once the caller's latest writes have been searched for names. */
  public <T extends @Nullable Object> T readNamed(Caller caller, Function<Reading, T> queries) {
    requireIndexed(discovery.awaitNames(caller.vaultIds()) || discovery.isBuilding());
    for (Instant deadline = Instant.now().plus(HISTORY_PATIENCE);
        ;
        LockSupport.parkNanos(Duration.ofMillis(250).toNanos())) {
      try {
        return read(caller, queries);
      } catch (NamedQueries.Behind e) {
        if (deadline.isBefore(Instant.now())) {
          throw new Failure(Failure.Kind.UNAVAILABLE, String.valueOf(e.getMessage()));
        }
      }
    }
  }

  /** For a write or an install, which must not miss a name even while the index is being made. */
  public void requireNames(Set<String> vaultIds) {
    requireIndexed(discovery.awaitNames(vaultIds));
  }

  public SearchIndex.Hits search(Caller caller, String query, Set<String> vaultIds, int limit) {
    requireIndexed(discovery.awaitWords(vaultIds) || discovery.isBuilding());
    return discovery
        .search()
        .find(
            query,
            vaultIds,
            limit,
            load -> read(caller, reading -> load.apply(reading.tables().skills())));
  }

  private static void requireIndexed(boolean indexed) {
    if (!indexed) {
      throw new Failure(
          Failure.Kind.UNAVAILABLE, "Many skills are still being indexed; try again shortly");
    }
  }

  /** A suggestion is not worth a long wait. */
  private Failure withSuggestions(Caller caller, Failure failure) {
    Failure.Sought sought = failure.sought();
    if (sought == null || !discovery.awaitWordsBriefly(sought.vaultIds())) {
      return failure;
    }
    String similar =
        search(caller, sought.slug(), sought.vaultIds(), SUGGESTIONS).best().stream()
            .filter(hit -> hit.why().matchType().equals("title"))
            .map(hit -> caller.vault(hit.skill().vaultId()).slug() + "/" + hit.skill().slug())
            .collect(Collectors.joining(" or "));
    return Failure.noSuchSkill(null, similar.isEmpty() ? null : "did you mean " + similar + "?");
  }

  public @Nullable Caller callerOf(@Nullable String token) {
    return token == null ? null : callers.of(token);
  }

  public Caller authenticate(@Nullable String token) {
    Caller caller = callerOf(token);
    if (caller == null) {
      throw new Failure(Failure.Kind.UNAUTHORIZED, "Authentication required");
    }
    return caller;
  }
}
