package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A search hit.
 *
 * @param matchedWords the words of the query that the skill has, the most telling first
 * @param weak whether it has too little of the query to be likely to fit
 */
public record SearchHit(
    String id,
    String slug,
    String name,
    String description,
    VaultView vault,
    String matchType,
    double score,
    @Nullable String snippet,
    String updatedAt,
    List<String> matchedWords,
    boolean weak,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable DeprecationNote deprecation) {}
