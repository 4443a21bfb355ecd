package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.AgentNames;
import dev.skillstream.folder.FolderLock;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Rendering;
import dev.skillstream.folder.StoredSkill;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Target;
import dev.skillstream.message.Item;
import dev.skillstream.message.SkillView;
import dev.skillstream.report.Reporter;
import dev.skillstream.report.Steps;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps a folder of installed skills equal to some skills of the store. */
public final class Sync {
  private final SkillStore store;
  private final Reporter reporter;
  private final Destination destination;
  private final boolean force;
  private final String owner;
  private final Map<String, SkillView.Listed> skills = new TreeMap<>();
  private final Map<String, String> idsByAddress = new HashMap<>();
  private final Map<String, String> folders = new HashMap<>();

  /**
   * Where to install.
   *
   * @param forAgents whether names and frontmatter must be valid for agents; else a folder outside
   *     the personal vault is {@code <vault>--<slug>}
   * @param earlierRoots where format 1 put the same agent's skills
   */
  public record Destination(Path root, boolean forAgents, List<Path> earlierRoots) {}

  /** Only folders whose manifest names this {@code owner} are changed or removed. */
  public Sync(
      SkillStore store, Reporter reporter, Destination destination, boolean force, String owner) {
    this.store = store;
    this.reporter = reporter;
    this.destination = destination;
    this.force = force;
    this.owner = owner;
  }

  public Tally run(List<SkillView.Listed> wanted) throws IOException {
    List<AgentNames.Candidate> candidates = new ArrayList<>();
    for (SkillView.Listed skill : wanted) {
      Item item = skill.item();
      skills.put(item.id(), skill);
      idsByAddress.put(item.vault().id() + item.slug(), item.id());
      candidates.add(new AgentNames.Candidate(item.id(), item.vault().slug(), item.slug()));
      folders.put(item.id(), prefixed(item));
    }
    try (FolderLock lock = FolderLock.take(destination.root, reporter)) {
      Reconciler reconciler =
          new Reconciler(destination.root, destination.earlierRoots, owner, force);
      if (destination.forAgents) {
        folders.putAll(AgentNames.of(candidates, reconciler.foreign()));
      }
      return reconcile(reconciler);
    }
  }

  /** For agents, a skill's folder follows it to a new name. */
  private Tally reconcile(Reconciler reconciler) throws IOException {
    Tally tally = new Tally(reporter);
    Map<Path, Manifest> surplus =
        destination.forAgents
            ? reconciler.surplusAfterMoving(folders)
            : reconciler.surplus(folders.values());
    Function<Path, String> nameOf = folder -> String.valueOf(folder.getFileName());
    try (Steps progress = reporter.progress("Syncing", skills.size() + (long) surplus.size())) {
      tally.forEach(
          surplus.keySet(),
          nameOf,
          progress,
          folder -> {
            reconciler.planRemoval(folder).apply(reporter);
            tally.record(
                nameOf.apply(folder), "removed", requireNonNull(surplus.get(folder)).skillId());
          });
      Set<String> moved = destination.forAgents ? reconciler.move(folders) : Set.of();
      tally.forEach(
          skills.keySet(),
          this::folderOf,
          progress,
          id -> tally.record(folderOf(id), install(reconciler, id, moved.contains(id)), id));
    }
    return tally;
  }

  /** Returns the folder's status. */
  private String install(Reconciler reconciler, String id, boolean moved) throws IOException {
    List<Finding> warnings = new ArrayList<>();
    Reconciler.FolderStep step =
        reconciler.plan(
            folderOf(id), (old, state) -> !force && shows(old, id), () -> download(id, warnings));
    if (step.plan() == null) {
      return step.status();
    }
    step.plan().apply(reporter);
    warnings.forEach(reporter::reportOnOneLine);
    return moved && step.old() != null ? "moved" : step.status();
  }

  private boolean shows(Manifest manifest, String id) {
    return manifest.forAgents() == destination.forAgents
        && manifest.shown().containsKey(id)
        && manifest.shown().entrySet().stream()
            .allMatch(shown -> shown.getValue().equals(stateOf(shown.getKey())));
  }

  private Reconciler.Download download(String id, List<Finding> warnings) {
    SkillView skill = store.get(id, null, true);
    findLostPaths(skill, warnings);
    StoredSkill stored = store.stored(skill);
    Map<String, FolderWriter.Wanted> files =
        destination.forAgents
            ? Rendering.forAgents(stored, folders)
            : Rendering.plain(stored, folders);
    Manifest manifest = Manifest.of(owner, id, skill.version(), files);
    return new Reconciler.Download(files, manifest.showing(shownBy(stored), destination.forAgents));
  }

  /** What a rendering depends on. A broken mention may be mended by any change. */
  private Map<String, String> shownBy(StoredSkill skill) {
    if (!skill.files().values().stream()
        .flatMap(file -> Stream.ofNullable(file.text()))
        .flatMap(text -> Mentions.persisted(text).stream())
        .allMatch(mention -> skill.targets().containsKey(mention.value()))) {
      return Map.of();
    }
    return Stream.concat(
            Stream.of(skill.id()), skill.targets().values().stream().map(Target::skillId))
        .distinct()
        .collect(Collectors.toMap(id -> id, this::stateOf));
  }

  /**
   * A path in code or in a script is no mention, so it does not follow a folder that is named
   * otherwise here.
   */
  private void findLostPaths(SkillView skill, List<Finding> warnings) {
    Map<String, String> texts = new TreeMap<>(Map.of(Drafts.MAIN_FILE, skill.originalMarkdown()));
    skill
        .resources()
        .forEach(file -> texts.put(file.path(), requireNonNullElse(file.content(), "")));
    for (Map.Entry<String, String> file : texts.entrySet()) {
      for (String name : Rendering.foldersNamedIn(file.getValue())) {
        String sibling = idsByAddress.get(skill.item().vault().id() + name);
        if (sibling != null && !folderOf(sibling).equals(name)) {
          String message =
              "a path in code names ../"
                  + name
                  + ", but that skill's folder here is "
                  + folderOf(sibling);
          String path = folderOf(skill.id()) + "/" + file.getKey();
          warnings.add(Finding.warning("stale-code-path", message, path, null, null));
        }
      }
    }
  }

  private String stateOf(String id) {
    SkillView.Listed skill = skills.get(id);
    return skill == null ? "" : skill.version() + " " + folderOf(id);
  }

  private String folderOf(String id) {
    return requireNonNull(folders.get(id));
  }

  /** A slug has no double hyphen, so skills of different vaults never share a folder. */
  private static String prefixed(Item skill) {
    return (skill.vault().slug().equals(Reserved.PERSONAL_VAULT_SLUG)
            ? ""
            : skill.vault().slug() + "--")
        + skill.slug();
  }
}
