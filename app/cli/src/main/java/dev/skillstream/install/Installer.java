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
import dev.skillstream.message.SkillView;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Refused;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.Reconciler;
import dev.skillstream.wire.UsageKind;
import dev.skillstream.wire.UsageLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a project's folders equal to a lock. It plans every folder before it writes to any. */
public final class Installer {
  private static final Map<String, String> TO_COME =
      Map.of("installed", "to install", "updated", "to update", "removed", "to remove");

  private final RemoteStore store;
  private final Terminal terminal;
  private final Project project;
  private final Options options;
  private final Map<String, Path> rootsByAgent;
  private final Map<Path, Reconciler> roots = new TreeMap<>();
  private final Map<Path, List<FolderPlan>> plans = new TreeMap<>();
  private final List<Change> changes = new ArrayList<>();
  private final Map<String, Reconciler.Download> copies = new HashMap<>();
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
  public record Result(
      List<Change> skills,
      List<Bundle.Named> named,
      List<String> lost,
      Map<String, String> whyLost) {}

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
    old = LockFile.read(project.lockFile());
    Resolver resolver = new Resolver(store, old);
    request.apply(resolver, old);
    next = resolver.finish();
    pins = new TreeMap<>(next.lock().skills());
    rootsByAgent = project.sharedRoots();
    for (Path root : new TreeSet<>(rootsByAgent.values())) {
      roots.put(root, new Reconciler(root, List.of(), Manifest.INSTALL, options.force));
    }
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
      installer.reportInstalls();
      return installer.result();
    }
  }

  private boolean isIdle() throws IOException {
    for (Path root : roots.keySet()) {
      if (hasWork(root)) {
        return false;
      }
    }
    return !changesLock() && !FolderLock.existsIn(project.folder());
  }

  private boolean changesLock() throws IOException {
    return !newLock().equals(old) || LockFile.hasConflict(project.lockFile());
  }

  private boolean hasWork(Path root) throws IOException {
    return plans.containsKey(root)
        || FolderLock.existsIn(root)
        || !StagingLeftovers.in(root).isEmpty();
  }

  private Lock newLock() {
    return new Lock(next.lock().agents(), pins);
  }

  private Result result() {
    next.warnings().forEach(warning -> terminal.remark("warning", warning));
    return new Result(changes, next.named(), List.copyOf(next.lost().keySet()), next.lost());
  }

  /**
   * The lock goes first: if it cannot be written nothing has changed, and once it is, any run
   * finishes the job.
   */
  private void apply() throws IOException {
    if (changesLock()) {
      if (!LockFile.read(project.lockFile()).equals(old)) {
        throw new Stop(
            project.lockFile()
                + " was changed during this run, so nothing was installed; run the command again");
      }
      newLock().save(project.lockFile());
    }
    Files.deleteIfExists(project.folder().resolve(SafeFiles.TEMPORARY));
    for (Path root : roots.keySet()) {
      if (hasWork(root)) {
        try (FolderLock lock = FolderLock.take(root, terminal)) {
          StagingLeftovers.remove(root, terminal);
          for (FolderPlan plan : plans.getOrDefault(root, List.of())) {
            plan.apply(terminal);
          }
        }
      }
    }
  }

  /** A run that downloaded nothing needs no server, and tells it nothing. */
  private void reportInstalls() {
    List<UsageMessages.ReportedUse> uses =
        copies.keySet().stream()
            .map(folder -> requireNonNull(pins.get(folder)))
            .map(
                pin ->
                    new InstalledCopy(pin.id(), pin.version())
                        .use(String.join(" ", next.lock().agentsOf(pin)), UsageKind.INSTALLED))
            .toList();
    try {
      for (int from = 0; from < uses.size(); from += UsageLimits.BATCH) {
        store
            .api()
            .impatient()
            .post(
                Address.of("usage"),
                new UsageMessages.UsageBatch(
                    uses.subList(from, Math.min(uses.size(), from + UsageLimits.BATCH))),
                UsageMessages.UsageReceipt.class);
      }
    } catch (Stop e) {
      // The skills are installed, which a server that cannot count must not make a failure.
    }
  }

  private boolean isInScope(Path root, String folder) {
    Pin before = old.skills().get(folder);
    return options.agents.isEmpty()
        || rootsOf(options.agents).contains(root)
        || (before == null
            ? pins.containsKey(folder)
            : !pins.containsKey(folder)
                || !before.digest().equals(requireNonNull(pins.get(folder)).digest()));
  }

  private void planRemovals() throws IOException {
    Map<String, Change> removed = new LinkedHashMap<>();
    for (Map.Entry<Path, Reconciler> entry : roots.entrySet()) {
      Path root = entry.getKey();
      Set<String> others = project.othersIn(root);
      for (Map.Entry<Path, Manifest> surplus :
          entry.getValue().surplus(pinnedIn(root)).entrySet()) {
        String folder = String.valueOf(surplus.getKey().getFileName());
        if (!others.contains(surplus.getValue().skillId()) && isInScope(root, folder)) {
          schedule(root, options.preview ? null : entry.getValue().planRemoval(surplus.getKey()));
          String why = pins.containsKey(folder) ? "from " + root : "";
          removed.putIfAbsent(folder, removal(folder, surplus.getValue().version(), why));
        }
      }
    }
    old.skills()
        .forEach(
            (folder, pin) -> {
              if (!pins.containsKey(folder)) {
                removed.putIfAbsent(folder, removal(folder, pin.version(), ""));
              }
            });
    changes.addAll(removed.values());
  }

  private List<String> pinnedIn(Path root) {
    return pins.keySet().stream().filter(folder -> rootsOf(folder).contains(root)).toList();
  }

  private Set<Path> rootsOf(String folder) {
    return rootsOf(next.lock().agentsOf(requireNonNull(pins.get(folder))));
  }

  private Set<Path> rootsOf(List<String> agents) {
    return agents.stream().map(rootsByAgent::get).collect(Collectors.toCollection(TreeSet::new));
  }

  private Change removal(String folder, int version, String why) {
    return new Change(folder, worded("removed"), version, null, why, List.of());
  }

  private String worded(String status) {
    return options.preview ? TO_COME.getOrDefault(status, status) : status;
  }

  /** A preview has no plans, and notes only that a root needs work. */
  private void schedule(Path root, @Nullable FolderPlan plan) {
    List<FolderPlan> due = plans.computeIfAbsent(root, same -> new ArrayList<>());
    Optional.ofNullable(plan).ifPresent(due::add);
  }

  /** Plans a skill's folder for each of its agents, and tells of them as one. */
  private void plan(String folder) throws IOException {
    Pin pin = requireNonNull(pins.get(folder));
    Set<String> statuses = new HashSet<>();
    Set<String> changed = new TreeSet<>();
    Set<String> edited = new TreeSet<>();
    int from =
        old.skills().values().stream()
            .filter(one -> one.id().equals(pin.id()))
            .findAny()
            .orElse(pin)
            .version();
    for (Path root : rootsOf(folder)) {
      if (!isInScope(root, folder)) {
        continue;
      }
      Reconciler.FolderStep step =
          requireNonNull(roots.get(root))
              .plan(
                  folder,
                  (manifest, state) -> shows(manifest, state, pin),
                  options.preview ? null : () -> copies.computeIfAbsent(folder, this::download));
      if (step.plan() != null || TO_COME.containsKey(step.status())) {
        schedule(root, step.plan());
      }
      Manifest before = step.old();
      if (before != null
          && before.skillId().equals(pin.id())
          && before.version() != pin.version()) {
        from = before.version();
      }
      statuses.add(step.status());
      changed.addAll(step.changed());
      edited.addAll(step.edited());
    }
    boolean updates = statuses.contains("updated");
    Integer former = from == pin.version() ? null : from;
    if (former != null && statuses.equals(Set.of("unchanged"))) {
      // The new version has the files of the old one, but the pin has moved.
      statuses.add("updated");
    }
    String why = next.reasons().getOrDefault(pin.id(), "");
    List<String> files = List.copyOf(updates ? changed : edited);
    Stream.of("updated", "installed", "edited", "unchanged")
        .filter(statuses::contains)
        .limit(1)
        .forEach(
            status ->
                changes.add(new Change(folder, worded(status), pin.version(), former, why, files)));
    if (updates && !edited.isEmpty()) {
      terminal.remark("note", folder + " keeps your edits of " + String.join(", ", edited));
    }
  }

  /**
   * A manifest of 0.2.0 does not hold the pin's digest, so there it is worked out from the files.
   */
  private static boolean shows(Manifest manifest, FolderWriter.State state, Pin pin) {
    return manifest.skillId().equals(pin.id())
        && manifest.version() == pin.version()
        && pin.digest().equals(manifest.shown().getOrDefault(pin.id(), "sha256:" + state.digest()));
  }

  /** Downloads a skill, and holds it against its pin or completes the pin. */
  private Reconciler.Download download(String folder) {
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
    Manifest manifest = Manifest.of(Manifest.INSTALL, pin.id(), pin.version(), files);
    return new Reconciler.Download(files, manifest.showing(Map.of(pin.id(), digest), true));
  }

  private SkillView fetch(Pin pin) {
    try {
      SkillView skill = store.get(pin.id(), Instant.parse(pin.at()), true);
      // Several versions can have been written in one millisecond.
      return skill.version() == pin.version() ? skill : store.version(pin.id(), pin.version());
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
