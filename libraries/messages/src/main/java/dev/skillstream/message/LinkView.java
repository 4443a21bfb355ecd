package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * A link. {@code origin} is markdown-auto for a mention, else manual.
 *
 * @param named only where named references were asked for, and this is one and no link
 */
public record LinkView(
    String id,
    End source,
    End target,
    String kind,
    String origin,
    @Nullable String note,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable NamedReference named) {
  /** The kind and the origin of a named reference. */
  public static final String NAMED = "named";
}
