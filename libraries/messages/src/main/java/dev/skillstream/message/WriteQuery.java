package dev.skillstream.message;

import org.jspecify.annotations.Nullable;

/** The query of a write to one skill. {@code vault} picks among vaults that have the slug. */
public record WriteQuery(@Nullable String vault, @Nullable Boolean dryRun) {
  public static final WriteQuery DRY_RUN = new WriteQuery(null, true);
}
