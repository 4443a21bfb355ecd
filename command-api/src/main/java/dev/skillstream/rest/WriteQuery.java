package dev.skillstream.rest;

import org.jspecify.annotations.Nullable;

/** The query of a write to one skill. {@code vault} settles a slug that several vaults have. */
record WriteQuery(@Nullable String vault, @Nullable Boolean dryRun) {}
