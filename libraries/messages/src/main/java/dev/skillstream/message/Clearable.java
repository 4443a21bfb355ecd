package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonValue;
import org.jspecify.annotations.Nullable;

/** A field that was sent: with a value, or as null to empty it. */
public record Clearable(@JsonValue @Nullable String value) {}
