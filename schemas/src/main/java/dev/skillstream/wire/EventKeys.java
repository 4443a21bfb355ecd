package dev.skillstream.wire;

import dev.skillstream.event.ContentErased;
import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import java.util.List;
import java.util.stream.IntStream;

/** Keys on the events topic. Each is unique, so compaction removes only what has a tombstone. */
public final class EventKeys {
  private EventKeys() {}

  public static String of(Event event) {
    return event.getBody() instanceof ContentWritten piece
        ? content(event.getVaultId(), piece.getSkillId(), piece.getHash(), piece.getIndex())
        : event.getVaultId() + "/" + event.getSequence() + "/" + event.getIndex();
  }

  /** The keys that get a tombstone before this event is written. */
  public static List<String> erasedBy(Event event) {
    if (!(event.getBody() instanceof ContentErased erased)) {
      return List.of();
    }
    return IntStream.range(0, erased.getCount())
        .mapToObj(
            index -> content(event.getVaultId(), erased.getSkillId(), erased.getHash(), index))
        .toList();
  }

  private static String content(String vaultId, String skillId, String hash, int index) {
    return vaultId + "/" + skillId + "/" + hash + "/" + index;
  }
}
