package dev.skillstream.install;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.AgentNames;
import dev.skillstream.install.Lock.Pin;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.ShareMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Refused;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.wire.Reserved;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out a new lock from an old one. It reads the server, and no folder. */
public final class Resolver {
  private static final int IDS_PER_REQUEST = 500;

  private final RemoteStore store;
  private final Lock old;
  private final Map<String, Pin> pins = new LinkedHashMap<>();
  private final Map<String, String> folders = new HashMap<>();
  private final Map<String, String> reasons = new HashMap<>();
  private final List<Bundle.Entry> read = new ArrayList<>();
  private final Map<String, String> lost = new LinkedHashMap<>();
  private final Map<String, Boolean> given = new HashMap<>();
  private final Set<String> agents;

  /**
   * A new lock, with what to tell of it.
   *
   * @param reasons why each skill came, by its id
   * @param named the skills that are merely named, and so do not come
   * @param lost the skills that could not be updated, since the server no longer gives them or a
   *     reference to them is broken, each with the reason
   */
  public record Resolution(
      Lock lock,
      Map<String, String> reasons,
      List<Bundle.Named> named,
      Map<String, String> lost,
      List<String> warnings) {}

  public Resolver(RemoteStore store, Lock old) {
    this.store = store;
    this.old = old;
    agents = new LinkedHashSet<>(old.agents());
    old.skills()
        .forEach(
            (folder, pin) -> {
              pins.put(pin.id(), pin.withUse(pin.requested(), old.agentsOf(pin), pin.named()));
              folders.put(pin.id(), folder);
            });
  }

  /** The id of a pinned skill, by its folder, its id, or vault/slug. */
  public @Nullable String pinned(String name) {
    return pins.values().stream()
        .filter(
            pin ->
                name.equals(folders.get(pin.id()))
                    || name.equals(pin.id())
                    || name.equals(pin.skill()))
        .map(Pin::id)
        .findAny()
        .orElse(null);
  }

  /** Gives every skill to those of these agents that the lock does not have yet. */
  public void addAgents(List<String> wanted) {
    List<String> added = wanted.stream().filter(agents::add).toList();
    pins.replaceAll(
        (id, pin) -> pin.withUse(pin.requested(), joined(pin.agents(), added), pin.named()));
  }

  /** Pins a skill and all that it needs, as they are now or as they were at one of its versions. */
  public void add(String id, @Nullable Integer version, List<String> forAgents, boolean withNamed) {
    Pin before = pins.get(id);
    agents.addAll(forAgents);
    Bundle bundle = bundle(List.of(id), version);
    // An old version must not take the skills that it needs back with it, if others use them.
    bundle.skills().stream()
        .filter(skill -> version == null || skill.id().equals(id) || !pins.containsKey(skill.id()))
        .forEach(this::take);
    boolean kept = before != null && before.requested();
    pins.computeIfPresent(
        id,
        (same, pin) ->
            pin.withUse(
                true,
                kept && forAgents.isEmpty()
                    ? pin.agents()
                    : joined(
                        kept ? pin.agents() : null,
                        forAgents.isEmpty() ? List.copyOf(agents) : forAgents),
                withNamed ? List.of() : pin.named()));
    bringNamed(bundle.skills().subList(0, 1));
  }

  /** Moves these pins, or with none all, to the present. One that is lost stays as it is. */
  public void update(List<String> ids) {
    List<String> roots =
        ids.isEmpty() ? pins.values().stream().filter(Pin::requested).map(Pin::id).toList() : ids;
    List<Bundle.Entry> found = present(roots);
    found.forEach(this::take);
    bringNamed(found);
  }

  private List<Bundle.Entry> present(List<String> ids) {
    try {
      if (ids.size() <= IDS_PER_REQUEST) {
        return ids.isEmpty() ? List.of() : bundle(ids, null).skills();
      }
    } catch (Refused refused) {
      if (refused.status() != 404) {
        throw refused;
      } else if (ids.size() == 1) {
        lose(
            ids.get(0),
            requireNonNullElse(refused.fix(), "it was deleted, or is no longer yours to read"));
        return List.of();
      }
    }
    return Stream.of(ids.subList(0, ids.size() / 2), ids.subList(ids.size() / 2, ids.size()))
        .flatMap(half -> present(half).stream())
        .toList();
  }

  private void bringNamed(List<Bundle.Entry> skills) {
    for (Bundle.Entry skill : skills) {
      Pin pin = requireNonNull(pins.get(skill.id()));
      if (pin.named() != null) {
        List<String> ids =
            skill.names().stream()
                .map(Bundle.Named::id)
                .filter(id -> !pin.needs().contains(id))
                .sorted()
                .toList();
        List<String> kept =
            pin.named().stream()
                .filter(id -> !ids.contains(id) && isHeldBy(skill, id, false))
                .toList();
        pins.put(pin.id(), pin.withUse(pin.requested(), pin.agents(), sorted(ids, kept)));
        present(ids).forEach(this::take);
        skill.names().stream()
            .filter(named -> ids.contains(named.id()))
            .forEach(named -> reasons.put(named.id(), named.place() + " names it"));
      }
    }
  }

  /**
   * Takes a skill away from these agents, or with none from all. One that is needed stays, unless
   * the server has lost it.
   */
  public void remove(String id, List<String> fromAgents) {
    Pin pin = requireNonNull(pins.get(id));
    List<String> left =
        requireNonNull(pin.agents()).stream()
            .filter(agent -> !fromAgents.isEmpty() && !fromAgents.contains(agent))
            .toList();
    boolean stays = pin.requested() && !left.isEmpty();
    pins.put(id, pin.withUse(stays, left, stays ? pin.named() : null));
    reasons.put(id, stays ? "" : "another skill still needs it");
    if (!stays && pins.values().stream().anyMatch(other -> other.brings(id)) && !isGiven(id)) {
      pins.replaceAll((other, needing) -> needing.without(id));
    }
  }

  private Bundle bundle(List<String> ids, @Nullable Integer version) {
    return store
        .api()
        .get(
            Address.of("bundle")
                .with(new ShareMessages.BundleQuery(String.join(",", ids), version)),
            Bundle.class);
  }

  private void take(Bundle.Entry skill) {
    Pin before = pins.get(skill.id());
    String address = skill.vault() + "/" + skill.slug();
    List<String> needs =
        before == null
            ? skill.needs()
            : sorted(
                skill.needs(),
                before.needs().stream()
                    .filter(id -> !skill.needs().contains(id) && isHeldBy(skill, id, true))
                    .toList());
    boolean same =
        before != null
            && before.version() == skill.version()
            && before.at().equals(skill.at())
            && before.needs().equals(needs);
    pins.put(
        skill.id(),
        new Pin(
            address,
            skill.id(),
            skill.version(),
            skill.at(),
            same ? requireNonNull(before).digest() : "",
            before != null && before.requested(),
            needs,
            before == null ? List.of() : before.agents(),
            before == null ? null : before.named()));
    if (before != null && !before.skill().equals(address)) {
      folders.remove(skill.id());
    }
    reasons.putIfAbsent(skill.id(), skill.why());
    read.add(skill);
  }

  /**
   * Whether a pin stays though the server no longer lists it for a skill. It does if the skill's
   * reference to it is broken, or may lead where this user can no longer read. It goes only if the
   * skill's author let go of it.
   */
  private boolean isHeldBy(Bundle.Entry skill, String id, boolean needed) {
    if (!pins.containsKey(id)) {
      return false;
    }
    Optional<String> why =
        skill.lost().stream()
            .filter(one -> one.id().equals(id) && (one.required() || !needed))
            .map(Bundle.Lost::why)
            .findFirst()
            .or(
                () ->
                    needed && skill.needsHidden() && !isGiven(id)
                        ? Optional.of(
                            "it is no longer yours to read, or its vault is not enabled, and "
                                + skill.slug()
                                + " may still need it")
                        : Optional.empty());
    why.ifPresent(reason -> lose(id, reason));
    return why.isPresent();
  }

  private boolean isGiven(String id) {
    return given.computeIfAbsent(
        id,
        same -> {
          try {
            return !bundle(List.of(id), null).skills().isEmpty();
          } catch (Refused refused) {
            if (refused.status() != 404) {
              throw refused;
            }
            return false;
          }
        });
  }

  private void lose(String id, String why) {
    lost.putIfAbsent(pins.containsKey(id) ? pins.get(id).skill() : id, why);
  }

  /**
   * What the skills that were read say of themselves: that they are deprecated, or need something
   * that is gone.
   */
  private List<String> remarks() {
    Set<String> remarks = new LinkedHashSet<>();
    for (Bundle.Entry skill : read) {
      if (pins.containsKey(skill.id())) {
        Optional.ofNullable(skill.deprecation())
            .ifPresent(
                note -> remarks.add(skill.vault() + "/" + skill.slug() + " is " + note.words()));
        skill.lost().stream()
            .filter(one -> one.required() && !pins.containsKey(one.id()))
            .forEach(one -> remarks.add(one.why()));
        if (skill.needsHidden() && skill.lost().stream().noneMatch(Bundle.Lost::required)) {
          remarks.add(
              "%s/%s may need a skill that did not come: one that does not exist, or whose vault you cannot read or have not enabled; see `skillstream vault uses %1$s` and `skillstream report --vault %1$s --named`"
                  .formatted(skill.vault(), skill.slug()));
        }
      }
    }
    return List.copyOf(remarks);
  }

  private static List<String> sorted(List<String> some, List<String> more) {
    return joined(some, more).stream().sorted().toList();
  }

  public Resolution finish() {
    dropReplaced();
    Map<String, Set<String>> users = agentsOfEachNeededPin();
    pins.keySet().retainAll(users.keySet());
    folders.keySet().retainAll(users.keySet());
    nameFolders();
    List<String> all = agents.stream().sorted().toList();
    SortedMap<String, Pin> skills = new TreeMap<>();
    for (Pin pin : pins.values()) {
      List<String> own = List.copyOf(requireNonNull(users.get(pin.id())));
      // Its files hold the names of its own folder and of those that it links to.
      boolean same = keepsFolder(pin.id()) && pin.needs().stream().allMatch(this::keepsFolder);
      Pin used = pin.withUse(pin.requested(), own.equals(all) ? null : own, pin.named());
      skills.put(folders.get(pin.id()), used.withDigest(same ? pin.digest() : ""));
    }
    List<Bundle.Named> named =
        read.stream()
            .filter(skill -> pins.containsKey(skill.id()))
            .flatMap(skill -> skill.names().stream())
            .distinct()
            .toList();
    Set<String> told = new HashSet<>(pins.keySet());
    return new Resolution(
        new Lock(Set.copyOf(old.agents()).equals(agents) ? old.agents() : all, skills),
        reasons,
        named.stream().filter(one -> told.add(one.id())).toList(),
        lost,
        joined(remarks(), misleading(named, skills)));
  }

  private boolean keepsFolder(String id) {
    Pin before = folders.containsKey(id) ? old.skills().get(folders.get(id)) : null;
    return before != null && before.id().equals(id);
  }

  /** A warning for each name that would lead an agent to another skill's folder. */
  private List<String> misleading(List<Bundle.Named> named, Map<String, Pin> skills) {
    List<String> warnings = new ArrayList<>();
    for (Bundle.Named one : named) {
      Pin holder = skills.get(one.slug());
      String meant = folders.get(one.id());
      if (holder != null && !holder.id().equals(one.id())) {
        warnings.add(
            "%s names %s, which in this project is another skill, %s"
                    .formatted(one.place(), one.slug(), holder.skill())
                + (meant == null ? "" : "; the one that it means is installed as " + meant));
      }
    }
    return warnings;
  }

  /** A skill that was deleted and made anew has a new id, which takes the old pin's place. */
  private void dropReplaced() {
    for (Bundle.Entry skill : read) {
      String address = skill.vault() + "/" + skill.slug();
      if (requireNonNull(pins.get(skill.id())).requested()) {
        pins.replaceAll(
            (id, pin) ->
                pin.skill().equals(address) && !id.equals(skill.id())
                    ? pin.withUse(false, List.of(), null)
                    : pin);
      }
    }
  }

  /** A skill is installed for every agent that has a requested skill which needs it. */
  private Map<String, Set<String>> agentsOfEachNeededPin() {
    Map<String, Set<String>> users = new HashMap<>();
    for (Pin root : pins.values()) {
      Deque<String> waiting =
          new ArrayDeque<>(root.requested() ? joined(root.named(), List.of(root.id())) : List.of());
      while (!waiting.isEmpty()) {
        Pin pin = pins.get(waiting.remove());
        if (pin != null
            && users
                .computeIfAbsent(pin.id(), id -> new TreeSet<>())
                .addAll(requireNonNull(root.agents()))) {
          waiting.addAll(pin.needs());
        }
      }
    }
    return users;
  }

  /** Its slug, or with its vault's name before it if a namesake has that. */
  private void nameFolders() {
    Set<String> taken = new HashSet<>(folders.values());
    for (Pin pin : pins.values()) {
      if (!folders.containsKey(pin.id())) {
        String vault = pin.skill().substring(0, pin.skill().indexOf('/'));
        String prefix = vault.equals(Reserved.PERSONAL_VAULT_SLUG) ? "my" : vault;
        AgentNames.Candidate skill = new AgentNames.Candidate(pin.id(), prefix, pin.slug());
        String name = requireNonNull(AgentNames.of(List.of(skill), taken).get(pin.id()));
        taken.add(name);
        folders.put(pin.id(), name);
      }
    }
  }

  private static List<String> joined(@Nullable List<String> some, List<String> more) {
    return Stream.concat(Stream.ofNullable(some).flatMap(List::stream), more.stream())
        .distinct()
        .toList();
  }
}
