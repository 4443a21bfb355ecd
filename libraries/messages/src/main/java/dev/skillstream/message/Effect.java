package dev.skillstream.message;

import java.util.List;

/**
 * What a command did, or in a dry run would do. The counts are whole even where a list is cut
 * short.
 *
 * @param deltas only in a dry run
 */
public record Effect(
    String commandId,
    boolean changed,
    long sequence,
    List<BrokenLink> broken,
    int brokenCount,
    List<DeltaView> deltas,
    int deltaCount) {}
