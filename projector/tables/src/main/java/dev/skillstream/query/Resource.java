package dev.skillstream.query;

import dev.skillstream.tables.Sql;

/** A row of {@code skill_resource}. */
public record Resource(
    String id,
    String skillId,
    String path,
    String kind,
    String contentHash,
    long size,
    boolean binary,
    String metadata,
    String createdAt,
    String updatedAt)
    implements Sql.LargeRow {}
