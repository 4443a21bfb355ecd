package dev.skillstream.api;

import dev.skillstream.projection.Progress;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Cluster;
import java.nio.file.Path;
import java.util.function.Function;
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
    ContentBudget budget) {

  /**
   * Reads one snapshot on a caller's behalf. The queries may be run twice. Compute afterwards, not
   * in them: connections are few.
   */
  public <T extends @Nullable Object> T read(Caller caller, Function<Reading, T> queries) {
    return budget.loading(
        () ->
            database.read(
                budget::count, sql -> queries.apply(new Reading(new Tables(sql), caller, budget))));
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
