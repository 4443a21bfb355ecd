package dev.skillstream.derive;

import dev.skillstream.naming.Meaning;
import dev.skillstream.naming.Scopes;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What names meant before one command, and what they mean after it. */
final class Meanings {
  private final GraphState state;
  private final Map<Scoped, Meaning<String>> former = new HashMap<>();
  private final Map<Scoped, Meaning<String>> present = new HashMap<>();
  private final Set<Scoped> claimed = new LinkedHashSet<>();

  final Scopes<String> before = new View(name -> former.getOrDefault(name, presentOf(name)));
  final Scopes<String> after = new View(this::presentOf);

  private record Scoped(String scope, String name) {}

  private record View(Function<Scoped, Meaning<String>> meanings) implements Scopes<String> {
    @Override
    public Meaning<String> in(String plugin, String key) {
      return meanings.apply(new Scoped(plugin, key));
    }

    @Override
    public Meaning<String> anywhere(String key) {
      Meaning<String> withPlugins = in(GraphState.ANYWHERE, key);
      return withPlugins.isMissing() ? in(NO_PLUGIN, key) : withPlugins;
    }

    @Override
    public boolean hasPlugin(String plugin) {
      return !in(plugin, plugin).isMissing();
    }
  }

  Meanings(GraphState state) {
    this.state = state;
  }

  /** Notes the names that a skill had, and those that it has. Null is a skill that is not there. */
  void rename(String skillId, GraphState.@Nullable Skill old, GraphState.@Nullable Skill now) {
    if (old == null
        || now == null
        || !old.names().equals(now.names())
        || !old.scope().equals(now.scope())) {
      claim(skillId, old, false);
      claim(skillId, now, true);
    }
  }

  /**
   * A plugin's skills all claim its name too, so that the texts with its prefix hear when it comes
   * or goes.
   */
  private void claim(String skillId, GraphState.@Nullable Skill skill, boolean has) {
    if (skill == null) {
      return;
    }
    for (String name :
        Stream.concat(skill.names().stream(), Stream.ofNullable(skill.plugin())).toList()) {
      state.claim(skillId, skill.scope(), name, name.equals(skill.names().get(0)), has);
      claimed.add(new Scoped(skill.scope(), name));
    }
  }

  /** After all renames: adds the nodes that use a name whose meaning has changed. */
  void addAffected(Set<String> nodeIds) {
    Set<String> changed = new LinkedHashSet<>();
    for (Scoped one : claimed) {
      Meaning<String> was = state.meaning(one.scope, one.name);
      if (!was.equals(state.updateMeaning(one.scope, one.name))) {
        former.put(one, was);
        changed.add(one.name);
      }
    }
    Set<String> inPlugins =
        former.keySet().stream()
            .filter(one -> !one.scope.equals(Scopes.NO_PLUGIN))
            .map(Scoped::name)
            .collect(Collectors.toSet());
    for (String name : changed) {
      Meaning<String> was = state.meaning(GraphState.ANYWHERE, name);
      if (!was.isMissing() || inPlugins.contains(name)) {
        former.put(new Scoped(GraphState.ANYWHERE, name), was);
        state.updateAnywhere(name);
      }
      state.addUsers(name, nodeIds);
    }
  }

  boolean haveChanged() {
    return !former.isEmpty();
  }

  private Meaning<String> presentOf(Scoped name) {
    return present.computeIfAbsent(name, same -> state.meaning(name.scope, name.name));
  }
}
