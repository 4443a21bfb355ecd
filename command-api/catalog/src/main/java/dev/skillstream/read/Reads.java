package dev.skillstream.read;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.TableGate;
import dev.skillstream.discovery.Discovery;
import dev.skillstream.message.Failure;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.projection.Progress;
import dev.skillstream.query.Tables;
import dev.skillstream.search.SearchIndex;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Reserved;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The one read path: snapshots of the tables and searches, each on a caller's behalf. */
public final class Reads {
  private static final int SUGGESTIONS = 3;
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final Database database;
  private final Progress progress;
  private final TableGate gate;
  private final ContentBudget budget;
  private final Discovery discovery;

  public Reads(Database database, Progress progress, ContentBudget budget, Discovery discovery) {
    this.progress = progress;
    gate = new TableGate(progress.catchUp());
    this.database = database;
    this.budget = budget;
    this.discovery = discovery;
  }

  public ContentBudget budget() {
    return budget;
  }

  /** How many skills all users have made. Better Skills shows this one number to anyone. */
  public long totalSkills() {
    gate.admit();
    return database.read(sql -> new Tables(sql).skills().countOutside(Reserved.SYSTEM_VAULT));
  }

  /**
   * Reads one snapshot on a caller's behalf. The queries may be run twice. Compute afterwards, not
   * in them: connections are few.
   */
  public <T extends @Nullable Object> T read(Caller caller, Function<Reading, T> queries) {
    gate.requireOpen();
    awaitSlugs(caller);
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
    for (Instant deadline = Instant.now().plus(PATIENCE);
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
    requireIndexed(awaitNames(vaultIds));
  }

  /** False if the index of names cannot show these vaults' latest writes in time. */
  public boolean awaitNames(Set<String> vaultIds) {
    return discovery.awaitNames(vaultIds);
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

  private void awaitSlugs(Caller caller) {
    try {
      if (progress.awaitExpected(caller.vaultIds(), PATIENCE)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new Failure(
        Failure.Kind.UNAVAILABLE, "The tables do not show an earlier write yet; try again shortly");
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
}
