package dev.skillstream.derive;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What names meant before one command, and what they mean after it. */
final class Meanings {
  private final GraphState state;
  private final Map<String, Optional<String>> former = new HashMap<>();
  private final Map<String, Optional<String>> present = new HashMap<>();
  private final Set<String> claimed = new HashSet<>();

  Meanings(GraphState state) {
    this.state = state;
  }

  /** Notes that a skill had some names and now has others. Either list may be empty. */
  void rename(String skillId, List<String> before, List<String> after) {
    if (!before.equals(after)) {
      state.claim(skillId, before, false);
      state.claim(skillId, after, true);
      claimed.addAll(before);
      claimed.addAll(after);
    }
  }

  /** After all renames: adds the nodes that use a name whose meaning has changed. */
  void addAffected(Set<String> nodeIds) {
    for (String name : claimed) {
      String was = state.meaning(name);
      if (!Objects.equals(was, state.updateMeaning(name))) {
        former.put(name, Optional.ofNullable(was));
        state.addUsers(name, nodeIds);
      }
    }
  }

  boolean haveChanged() {
    return !former.isEmpty();
  }

  @Nullable String before(String name) {
    Optional<String> was = former.get(name);
    return former.containsKey(name) ? requireNonNull(was).orElse(null) : after(name);
  }

  @Nullable String after(String name) {
    return present
        .computeIfAbsent(name, same -> Optional.ofNullable(state.meaning(name)))
        .orElse(null);
  }
}
