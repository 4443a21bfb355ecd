package dev.skillstream.screening;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a skill holds before a command, as far as the stream's state and the tables both know it.
 *
 * @param fields its other fields, and its files' metadata
 * @param paths by resource id
 * @param hashes of its text and its files
 */
public record HeldSkill(
    String id,
    String slug,
    String frontmatter,
    List<@Nullable String> fields,
    Map<String, String> paths,
    Set<String> hashes) {}
