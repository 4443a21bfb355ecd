package dev.skillstream.console;

import dev.skillstream.message.End;
import dev.skillstream.message.LinkView;
import dev.skillstream.wire.Reserved;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The links between a page's subject and one other end, for the side of a page. */
public record LinkGroup(End other, int count, LinkView first) {
  public boolean isManual() {
    return first.origin().equals(Reserved.MANUAL_ORIGIN);
  }

  /** Mentions of the same thing are counted; each manual link stands alone. */
  static List<LinkGroup> of(List<LinkView> links, Function<LinkView, End> other) {
    Map<String, LinkGroup> groups = new HashMap<>();
    for (LinkView link : links) {
      LinkGroup group = new LinkGroup(other.apply(link), 1, link);
      groups.merge(
          group.isManual() ? link.id() : group.other.id(),
          group,
          (old, added) -> new LinkGroup(old.other, old.count + 1, old.first));
    }
    return groups.values().stream()
        .sorted(Comparator.comparing(group -> group.other.address()))
        .toList();
  }
}
