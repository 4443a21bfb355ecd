package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a command did, or in a dry run would do. The counts are whole even where a list is cut
 * short.
 *
 * @param deltas only in a dry run
 * @param impact for the deletion of a skill, its references of every kind; for the dry run of an
 *     undo, those that it would break
 */
public record Effect(
    String commandId,
    boolean changed,
    long sequence,
    List<BrokenLink> broken,
    int brokenCount,
    List<DeltaView> deltas,
    int deltaCount,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Impact impact) {}
