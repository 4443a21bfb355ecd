package dev.skillstream.query;

import dev.skillstream.tables.Sql;
import org.jspecify.annotations.Nullable;

/** A row of {@code skill}. {@code frontmatter} and {@code metadata} are JSON objects. */
public record Skill(
    String id,
    String vaultId,
    int version,
    String slug,
    String name,
    String description,
    String markdownHash,
    String frontmatter,
    @Nullable String header,
    String metadata,
    @Nullable String sourceUrl,
    @Nullable String sourceIdentifier,
    String createdBy,
    String createdAt,
    String updatedAt)
    implements Sql.LargeRow {
  /** About how many bytes it takes in memory. */
  int size() {
    return 800
        + description.length()
        + frontmatter.length()
        + metadata.length()
        + String.valueOf(header).length();
  }
}
