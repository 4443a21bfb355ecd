package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One version of a skill.
 *
 * @param action created, updated, deleted or restored
 * @param changed the fields that an update changed
 */
public record HistoryEntry(
    String skillId,
    int version,
    long sequence,
    String time,
    String actor,
    String actorName,
    String action,
    String slug,
    String name,
    List<String> changed,
    List<File> files,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Commit source,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String proposedBy) {
  /** Who made it: the actor, or the author of the proposal that the actor approved. */
  public String by() {
    return proposedBy == null ? actorName : proposedBy + ", approved by " + actorName;
  }

  /** A resource that a version added, updated or removed. */
  public record File(String action, String path) {}
}
