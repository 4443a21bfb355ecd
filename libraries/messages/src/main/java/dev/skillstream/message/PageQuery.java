package dev.skillstream.message;

import org.jspecify.annotations.Nullable;

/** The query of a list that is read page by page. */
public record PageQuery(
    @Nullable String vault, @Nullable String cursor, @Nullable @Range(max = 1_000) Integer limit) {}
