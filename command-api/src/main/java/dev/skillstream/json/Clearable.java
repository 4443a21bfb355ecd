package dev.skillstream.json;

import org.jspecify.annotations.Nullable;

/** A field that was sent: with a value, or as null to empty it. */
public record Clearable(@Nullable String value) {}
