package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import org.jspecify.annotations.Nullable;

/** What every list shows of a skill. */
public record Item(
    String id,
    @Nullable String ownerUserId,
    String slug,
    String name,
    String description,
    @JsonRawValue String frontmatter,
    @JsonRawValue String metadata,
    boolean isDefault,
    @Nullable String sourceUrl,
    @Nullable String sourceIdentifier,
    VaultView vault,
    String createdAt,
    String updatedAt,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable DeprecationNote deprecation) {}
