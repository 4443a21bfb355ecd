package dev.skillstream.install;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.FolderLock;
import dev.skillstream.folder.FolderPlan;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Rendering;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.install.Lock.Pin;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Refused;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.InstalledFolders;
import dev.skillstream.transfer.Sync;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Makes a project's folders equal to a lock. It plans every folder before it writes to any. */
public final class Installer {
  private static final String OWNER = Manifest.SYNC + "install";

  private final RemoteStore store;
  private final Terminal terminal;
  private final Project project;
  private final Options options;
  private final Map<Path, List<FolderPlan>> plans = new TreeMap<>();
  private final List<Change> changes = new ArrayList<>();
  private final Lock old;
  private final Resolver.Resolution next;
  private final SortedMap<String, Pin> pins;

  /**
   * How to install.
   *
   * @param agents whose folders may be touched; empty for all. A skill whose version moves does so
   *     for each of its agents, since the lock holds one version
   * @param preview whether only to compare, which downloads nothing and refuses nothing
   */
  public record Options(List<String> agents, boolean force, boolean preview) {}

  /**
   * What happens to one folder. {@code files} are those that an update changes, or that are edited.
   */
  public record Change(
      String folder,
      String status,
      int version,
      @Nullable Integer from,
      String why,
      List<String> files) {}

  /**
   * {@code named} are skills that the installed ones merely name, and {@code lost} could not be
   * updated.
   */
  public record Result(List<Change> skills, List<Bundle.Named> named, List<String> lost) {}

  /** Changes a lock, given a resolver that holds it. */
  public interface Request {
    void apply(Resolver resolver, Lock lock) throws IOException;
  }

  private Installer(
      RemoteStore store, Terminal terminal, Project project, Options options, Request request)
      throws IOException {
    this.store = store;
    this.terminal = terminal;
    this.project = project;
    this.options = options;
    old = Lock.read(project.lockFile());
    Resolver resolver = new Resolver(store, old);
    request.apply(resolver, old);
    next = resolver.finish();
    pins = new TreeMap<>(next.lock().skills());
    planRemovals();
    for (String folder : List.copyOf(pins.keySet())) {
      plan(folder);
    }
  }

  public static Result run(
      RemoteStore store, Terminal terminal, Project project, Options options, Request request)
      throws IOException {
    // Even the lock is a write, so a run that has nothing to do does not take it.
    Installer preview =
        new Installer(
            store, terminal, project, new Options(options.agents, options.force, true), request);
    if (options.preview || preview.isIdle()) {
      return preview.result();
    }
    try (FolderLock lock = FolderLock.take(project.folder(), terminal)) {
      Installer installer = new Installer(store, terminal, project, options, request);
      installer.apply();
      return installer.result();
    }
  }

  private boolean isIdle() throws IOException {
    for (Path root : project.rootsOf(project.roots().keySet())) {
      if (FolderLock.existsIn(root) || !StagingLeftovers.in(root).isEmpty()) {
        return false;
      }
    }
    return plans.isEmpty() && newLock().equals(old) && !FolderLock.existsIn(project.folder());
  }

  private Lock newLock() {
    return new Lock(next.lock().agents(), pins);
  }

  private Result result() {
    next.warnings().forEach(warning -> terminal.remark("warning", warning));
    return new Result(changes, next.named(), next.lost());
  }

  /**
   * The lock goes first: if it cannot be written nothing has changed, and once it is, any run
   * finishes the job.
   */
  private void apply() throws IOException {
    if (!newLock().equals(old)) {
      if (!Lock.read(project.lockFile()).equals(old)) {
        throw new Stop(
            project.lockFile()
                + " was changed during this run, so nothing was installed; run the command again");
      }
      newLock().save(project.lockFile());
    }
    Files.deleteIfExists(project.folder().resolve(SafeFiles.TEMPORARY));
    for (Path root : project.rootsOf(project.roots().keySet())) {
      if (plans.containsKey(root)
          || FolderLock.existsIn(root)
          || !StagingLeftovers.in(root).isEmpty()) {
        try (FolderLock lock = FolderLock.take(root, terminal)) {
          StagingLeftovers.remove(root, terminal);
          for (FolderPlan plan : plans.getOrDefault(root, List.of())) {
            plan.apply();
            Optional.ofNullable(plan.leftovers()).ifPresent(terminal::reportOnOneLine);
          }
        }
      }
    }
  }

  private boolean isInScope(Path root, String folder) throws IOException {
    Pin before = old.skills().get(folder);
    return options.agents.isEmpty()
        || project.rootsOf(options.agents).contains(root)
        || (before == null
            ? pins.containsKey(folder)
            : !pins.containsKey(folder)
                || !before.digest().equals(requireNonNull(pins.get(folder)).digest()));
  }

  private void planRemovals() throws IOException {
    Set<String> told = new HashSet<>();
    for (Path root : project.rootsOf(project.roots().keySet())) {
      Set<String> others = project.othersIn(root);
      for (Map.Entry<Path, String> installed :
          new InstalledFolders(new Sync.Place(root, true, List.of()), OWNER).ours().entrySet()) {
        String folder = String.valueOf(installed.getKey().getFileName());
        Pin pin = pins.get(folder);
        Manifest manifest = Manifest.in(installed.getKey());
        if (manifest != null
            && (pin == null || !project.rootsOf(next.lock().agentsOf(pin)).contains(root))
            && !others.contains(installed.getValue())
            && isInScope(root, folder)) {
          List<FolderPlan> due = plans.computeIfAbsent(root, same -> new ArrayList<>());
          if (!options.preview) {
            due.add(new FolderWriter(installed.getKey(), options.force).planErasing(manifest));
          }
          if (told.add(folder)) {
            changes.add(
                new Change(
                    folder,
                    "removed",
                    manifest.version(),
                    null,
                    pin == null ? "" : "from " + root,
                    List.of()));
          }
        }
      }
    }
    old.skills()
        .forEach(
            (folder, pin) -> {
              if (!pins.containsKey(folder) && told.add(folder)) {
                changes.add(new Change(folder, "removed", pin.version(), null, "", List.of()));
              }
            });
  }

  private void plan(String folder) throws IOException {
    Pin pin = requireNonNull(pins.get(folder));
    Map<String, FolderWriter.Wanted> files = null;
    Set<String> changed = new TreeSet<>();
    Set<String> edited = new TreeSet<>();
    boolean installs = false;
    boolean updates = false;
    boolean seen = false;
    Integer from =
        old.skills().values().stream()
            .filter(one -> one.id().equals(pin.id()))
            .map(Pin::version)
            .findAny()
            .orElse(null);
    for (Path root : project.rootsOf(next.lock().agentsOf(pin))) {
      if (!isInScope(root, folder)) {
        continue;
      }
      seen = true;
      FolderWriter writer = new FolderWriter(FolderWriter.inside(root, folder), options.force);
      Manifest before = Manifest.in(writer.root());
      FolderWriter.State state = before == null ? null : writer.inspect(before);
      if (before != null && state != null && isCurrent(writer, before, state, pin)) {
        edited.addAll(state.edited());
        continue;
      }
      boolean isNew = before == null || before.isVacant();
      installs |= isNew;
      List<FolderPlan> due = plans.computeIfAbsent(root, same -> new ArrayList<>());
      if (before != null
          && !isNew
          && before.skillId().equals(pin.id())
          && before.version() != pin.version()) {
        from = before.version();
      }
      if (options.preview) {
        updates |= !isNew;
        changed.addAll(state == null ? List.of() : state.missing());
        continue;
      }
      if (before != null && !isNew && !before.owner().equals(OWNER) && !options.force) {
        throw new Stop(
            writer.root() + " was written by another command; pass --force to take it over");
      }
      files = files != null ? files : render(folder);
      FolderPlan plan =
          writer.plan(
              files,
              Manifest.of(OWNER, pin.id(), pin.version(), files)
                  .showing(Map.of(pin.id(), requireNonNull(pins.get(folder)).digest()), true));
      due.add(plan);
      edited.addAll(plan.edited());
      if (!isNew) {
        updates |= !plan.changed().isEmpty();
        changed.addAll(plan.changed());
      }
    }
    if (seen) {
      String quiet = edited.isEmpty() ? "unchanged" : "edited";
      changes.add(
          new Change(
              folder,
              updates ? "updated" : installs ? "installed" : quiet,
              pin.version(),
              from == null || from == pin.version() ? null : from,
              next.reasons().getOrDefault(pin.id(), ""),
              List.copyOf(updates ? changed : edited)));
    }
    if (updates && !edited.isEmpty()) {
      terminal.remark("note", folder + " keeps your edits of " + String.join(", ", edited));
    }
  }

  /**
   * A manifest of 0.2.0 does not hold the pin's digest, so there it is worked out from the files.
   */
  private boolean isCurrent(
      FolderWriter writer, Manifest manifest, FolderWriter.State state, Pin pin) {
    return manifest.owner().equals(OWNER)
        && manifest.skillId().equals(pin.id())
        && manifest.version() == pin.version()
        && pin.digest().equals(manifest.shown().getOrDefault(pin.id(), "sha256:" + state.digest()))
        && state.missing().isEmpty()
        && (state.edited().isEmpty() || !options.force)
        && !Manifest.isUnfinished(writer.root());
  }

  /** Downloads a skill, and holds it against its pin or completes the pin. */
  private Map<String, FolderWriter.Wanted> render(String folder) {
    Pin pin = requireNonNull(pins.get(folder));
    // Only what it needs is offered to its links, so other pins cannot change its bytes.
    Map<String, String> folders = new HashMap<>();
    pins.forEach(
        (name, other) -> {
          if (other.id().equals(pin.id()) || pin.needs().contains(other.id())) {
            folders.put(other.id(), name);
          }
        });
    Map<String, FolderWriter.Wanted> files = Rendering.forAgents(store.stored(fetch(pin)), folders);
    String digest = "sha256:" + Rendering.digest(files);
    if (!pin.digest().isEmpty() && !pin.digest().equals(digest)) {
      throw new Stop(
          folder
              + " no longer gives the bytes that "
              + Lock.FILE
              + " names, so nothing was changed; run `skillstream install --update`");
    }
    pins.put(folder, pin.withDigest(digest));
    return files;
  }

  private SkillView fetch(Pin pin) {
    try {
      SkillView skill = store.get(pin.id(), Instant.parse(pin.at()), true);
      // Several versions can have been written in one millisecond.
      return skill.version() == pin.version()
          ? skill
          : store
              .api()
              .get(
                  Address.of("skills", pin.id())
                      .with(new SkillMessages.GetQuery(null, pin.version(), null, true)),
                  SkillView.class);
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
}
