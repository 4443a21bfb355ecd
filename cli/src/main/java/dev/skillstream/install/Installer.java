package dev.skillstream.install;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.AgentNames;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Rendering;
import dev.skillstream.install.Lock.Pin;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.ShareMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Codec;
import dev.skillstream.remote.Refused;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.terminal.Stop;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out a new lock from an old one, and then makes the agents' folders equal to it. */
public final class Installer {
  private static final String OWNER = Manifest.SYNC + "install";

  private final RemoteStore store;
  private final Lock old;
  private final SortedMap<String, Pin> pins;
  private final Map<String, String> reasons = new HashMap<>();
  private final List<Bundle.Named> named = new ArrayList<>();

  /** What happened to one folder. {@code files} are those that an update changed. */
  public record Change(String folder, String status, int version, String why, List<String> files) {}

  /** {@code named} are skills that the installed ones merely name. */
  public record Result(List<Change> skills, List<Bundle.Named> named) {}

  public Installer(RemoteStore store, Lock old) {
    this.store = store;
    this.old = old;
    pins = new TreeMap<>(old.skills());
  }

  /** Pins these skills, and all that they need, as they are now. */
  public void add(List<String> ids) {
    Bundle bundle =
        store
            .api()
            .get(
                Address.of("bundle").with(new ShareMessages.BundleQuery(String.join(",", ids))),
                Bundle.class);
    Map<String, String> folders = folders();
    for (Bundle.Entry skill : bundle.skills()) {
      String folder = folders.containsKey(skill.id()) ? folders.get(skill.id()) : freeFolder(skill);
      Pin before = pins.get(folder);
      pins.put(
          folder,
          new Pin(
              skill.vault() + "/" + skill.slug(),
              skill.id(),
              skill.version(),
              skill.at(),
              "",
              ids.contains(skill.id()) || (before != null && before.requested()),
              skill.needs()));
      reasons.put(folder, skill.why());
    }
    named.addAll(bundle.named());
  }

  /** Starts again from what was requested, so a renamed skill's folder follows it. */
  public void update() {
    List<String> requested = pins.values().stream().filter(Pin::requested).map(Pin::id).toList();
    pins.clear();
    if (!requested.isEmpty()) {
      add(requested);
    }
  }

  public void remove(String name) {
    String folder =
        pins.entrySet().stream()
            .filter(
                pin ->
                    List.of(pin.getKey(), pin.getValue().id(), pin.getValue().skill())
                        .contains(name))
            .map(Map.Entry::getKey)
            .findAny()
            .orElseThrow(() -> new Stop(name + " is not in " + Lock.FILE));
    pins.computeIfPresent(folder, (same, pin) -> pin.with(false, pin.digest()));
    reasons.put(folder, "another skill still needs it");
  }

  /** Nothing on disk changes unless all of it can. */
  public Result apply(List<String> agents, Set<Path> roots, Path lockFile, boolean force)
      throws IOException {
    dropUnneeded();
    List<Change> changes = new ArrayList<>();
    try (Staging staging = new Staging()) {
      for (Map.Entry<String, Pin> gone : old.skills().entrySet()) {
        if (!gone.getKey().equals(folders().get(gone.getValue().id()))) {
          for (Path root : roots) {
            staging.change(root, gone.getKey(), copy -> erase(copy, force));
          }
          changes.add(
              new Change(gone.getKey(), "removed", gone.getValue().version(), "", List.of()));
        }
      }
      for (String folder : List.copyOf(pins.keySet())) {
        changes.add(install(folder, roots, staging, force));
      }
      staging.commit(
          file ->
              Files.writeString(
                  Files.createDirectories(file.toAbsolutePath().getParent())
                      .resolve(file.getFileName()),
                  Codec.indented(new Lock(agents, pins))),
          lockFile);
    }
    Set<String> present =
        pins.values().stream()
            .map(pin -> pin.skill().substring(pin.skill().indexOf('/') + 1))
            .collect(Collectors.toSet());
    return new Result(
        changes, named.stream().filter(one -> !present.contains(one.slug())).toList());
  }

  private Change install(String folder, Set<Path> roots, Staging staging, boolean force)
      throws IOException {
    Pin pin = requireNonNull(pins.get(folder));
    // Only what it needs is offered to its links, so other pins cannot change its bytes.
    Map<String, String> folders = folders();
    folders.keySet().removeIf(id -> !id.equals(pin.id()) && !pin.needs().contains(id));
    Map<String, FolderWriter.Wanted> files = Rendering.forAgents(store.stored(fetch(pin)), folders);
    String digest = "sha256:" + Rendering.digest(files);
    if (!pin.digest().isEmpty() && !pin.digest().equals(digest)) {
      throw new Stop(
          folder
              + " no longer gives the bytes that "
              + Lock.FILE
              + " names, so nothing was changed; run `skillstream install --update`");
    }
    pins.put(folder, pin.with(pin.requested(), digest));
    Set<String> statuses = new TreeSet<>();
    Set<String> changed = new TreeSet<>();
    for (Path root : roots) {
      staging.change(
          root,
          folder,
          copy -> {
            Manifest before = Manifest.in(copy);
            Manifest next =
                Manifest.of(OWNER, pin.id(), pin.version(), files).showing(Map.of(), true);
            if (before != null && !before.owner().equals(OWNER) && !force) {
              throw new Stop(
                  copy + " was written by another command; pass --force to take it over");
            }
            boolean written = new FolderWriter(copy, force).write(files, next);
            statuses.add(before == null ? "installed" : written ? "updated" : "unchanged");
            if (before != null) {
              Stream.concat(before.hashes().keySet().stream(), files.keySet().stream())
                  .filter(
                      path -> !Objects.equals(before.hashes().get(path), next.hashes().get(path)))
                  .forEach(changed::add);
            }
          });
    }
    return new Change(
        folder,
        statuses.contains("updated") ? "updated" : statuses.iterator().next(),
        pin.version(),
        reasons.getOrDefault(folder, ""),
        List.copyOf(changed));
  }

  private SkillView fetch(Pin pin) {
    try {
      return store.get(pin.id(), Instant.parse(pin.at()), true);
    } catch (Refused refused) {
      throw refused.status() != 404 && refused.status() != 410
          ? refused
          : new Stop(
              "version "
                  + pin.version()
                  + " of "
                  + pin.skill()
                  + " was purged, or is not yours to read at "
                  + store.api().url()
                  + ", so nothing was changed; --update or --remove it");
    }
  }

  private static void erase(Path folder, boolean force) throws IOException {
    Manifest manifest = Manifest.in(folder);
    if (manifest != null && manifest.owner().equals(OWNER)) {
      new FolderWriter(folder, force).erase(manifest);
    }
  }

  private void dropUnneeded() {
    Map<String, Pin> unreached =
        pins.values().stream().collect(Collectors.toMap(Pin::id, pin -> pin, (one, other) -> one));
    Deque<String> waiting =
        pins.values().stream()
            .filter(Pin::requested)
            .map(Pin::id)
            .collect(Collectors.toCollection(ArrayDeque::new));
    while (!waiting.isEmpty()) {
      Optional.ofNullable(unreached.remove(waiting.remove()))
          .ifPresent(pin -> waiting.addAll(pin.needs()));
    }
    pins.values().removeIf(pin -> unreached.containsKey(pin.id()));
  }

  /** Its slug, or with its vault's name before it if a namesake has that. */
  private String freeFolder(Bundle.Entry skill) {
    Pin holder = pins.getOrDefault(skill.slug(), old.skills().get(skill.slug()));
    Set<String> taken = new HashSet<>(pins.keySet());
    taken.add(skill.slug());
    return holder == null
            || holder.id().equals(skill.id())
            || (!pins.containsKey(skill.slug())
                && holder.skill().equals(skill.vault() + "/" + skill.slug()))
        ? skill.slug()
        : requireNonNull(
            AgentNames.of(
                    List.of(
                        new AgentNames.Candidate(
                            skill.id(),
                            skill.vault().equals(Reserved.PERSONAL_VAULT_SLUG)
                                ? "my"
                                : skill.vault(),
                            skill.slug())),
                    taken)
                .get(skill.id()));
  }

  private Map<String, String> folders() {
    Map<String, String> folders = new HashMap<>();
    pins.forEach((folder, pin) -> folders.put(pin.id(), folder));
    return folders;
  }
}
