package dev.skillstream.console;

import dev.skillstream.diff.MarkedDiff;
import dev.skillstream.message.LinkView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What differs between two versions. There is no diff if one is purged, or they are too large. */
public record VersionChanges(
    @Nullable MarkedDiff diff, List<LinkView> addedLinks, List<LinkView> removedLinks) {}
