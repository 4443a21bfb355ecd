package dev.skillstream.derive;

import static java.util.Objects.requireNonNull;

import dev.skillstream.fact.VaultUsed;
import dev.skillstream.graph.UsedVault;
import dev.skillstream.naming.Meaning;
import dev.skillstream.naming.Scopes;
import dev.skillstream.wire.GraphWords;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What names meant before one command, and what they mean after it. */
final class Meanings {
  private final GraphState state;
  private final Map<Scoped, Meaning<String>> former = new HashMap<>();
  private final Map<Scoped, Meaning<String>> present = new HashMap<>();
  private final Set<Scoped> claimed = new LinkedHashSet<>();

  final View before =
      new View(name -> former.getOrDefault(name, presentOf(name)), this::usedBefore);
  final View after = new View(this::presentOf, this::usedNow);
  private @Nullable Set<String> formerUses;
  private @Nullable Set<String> presentUses;

  private record Scoped(String scope, String name) {}

  /**
   * The names of one side of the command. Other vaults' skills are not known here, only their
   * prefixes.
   */
  record View(Function<Scoped, Meaning<String>> meanings, Supplier<Set<String>> usedVaults)
      implements Scopes<String> {
    boolean isUsedVault(String prefix) {
      return usedVaults.get().contains(prefix);
    }

    @Override
    public boolean knows(String key) {
      return Scopes.super.knows(key) || isUsedVault(key);
    }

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
      return !in(plugin, plugin).isMissing() || isUsedVault(plugin);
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

  /**
   * Applies a change of the used vaults, and adds the nodes that have its slug as a prefix. Returns
   * the new list.
   */
  List<UsedVault> use(VaultUsed fact, Set<String> nodeIds) {
    formerUses = usedBefore();
    List<UsedVault> uses = new ArrayList<>(state.uses());
    uses.removeIf(use -> use.getVaultId().equals(fact.getUsedVaultId()));
    if (fact.getAction().equals(GraphWords.BEGAN)) {
      uses.add(new UsedVault(fact.getUsedVaultId(), fact.getSlug()));
    }
    state.setUses(uses);
    presentUses = null;
    state.addUsers(requireNonNull(GraphState.scopeOf(fact.getSlug())), nodeIds);
    return uses;
  }

  private Set<String> usedBefore() {
    return formerUses != null ? formerUses : usedNow();
  }

  private Set<String> usedNow() {
    if (presentUses == null) {
      presentUses =
          state.uses().stream()
              .map(use -> requireNonNull(GraphState.scopeOf(use.getSlug())))
              .collect(Collectors.toSet());
    }
    return presentUses;
  }

  boolean haveChanged() {
    return !former.isEmpty() || formerUses != null;
  }

  private Meaning<String> presentOf(Scoped name) {
    return present.computeIfAbsent(name, same -> state.meaning(name.scope, name.name));
  }
}
