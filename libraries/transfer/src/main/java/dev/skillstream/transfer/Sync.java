package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.AgentNames;
import dev.skillstream.folder.FolderLock;
import dev.skillstream.folder.FolderPlan;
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
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps a folder of installed skills equal to some skills of the store. */
public final class Sync {
  private final SkillStore store;
  private final Reporter reporter;
  private final Place place;
  private final boolean force;
  private final String owner;
  private final Map<String, SkillView.Listed> skills = new TreeMap<>();
  private final Map<String, String> idsByAddress = new HashMap<>();
  private Map<String, String> folders = Map.of();

  /**
   * Where to install.
   *
   * @param forAgents whether names and frontmatter must be valid for agents; else a folder outside
   *     the personal vault is {@code <vault>--<slug>}
   * @param earlierRoots where format 1 put the same agent's skills
   */
  public record Place(Path root, boolean forAgents, List<Path> earlierRoots) {}

  /** Only folders whose manifest names this {@code owner} are changed or removed. */
  public Sync(SkillStore store, Reporter reporter, Place place, boolean force, String owner) {
    this.store = store;
    this.reporter = reporter;
    this.place = place;
    this.force = force;
    this.owner = owner;
  }

  public Tally run(List<SkillView.Listed> wanted) throws IOException {
    try (FolderLock lock = FolderLock.take(place.root, reporter)) {
      return runAlone(wanted);
    }
  }

  private Tally runAlone(List<SkillView.Listed> wanted) throws IOException {
    wanted.forEach(
        skill -> {
          skills.put(skill.item().id(), skill);
          idsByAddress.put(skill.item().vault().id() + skill.item().slug(), skill.item().id());
        });
    InstalledFolders installed = new InstalledFolders(place, owner);
    folders =
        place.forAgents
            ? AgentNames.of(
                wanted.stream()
                    .map(
                        skill ->
                            new AgentNames.Candidate(
                                skill.item().id(),
                                skill.item().vault().slug(),
                                skill.item().slug()))
                    .toList(),
                installed.foreign())
            : wanted.stream()
                .map(SkillView.Listed::item)
                .collect(Collectors.toMap(Item::id, Sync::prefixed));
    Tally tally = new Tally(reporter);
    List<Path> surplus = installed.surplus(folders);
    try (Steps progress = reporter.progress("Syncing", wanted.size() + (long) surplus.size())) {
      tally.forEach(
          surplus,
          folder -> String.valueOf(folder.getFileName()),
          progress,
          folder -> {
            Manifest manifest = requireNonNull(Manifest.in(folder));
            FolderPlan plan = new FolderWriter(folder, force).planErasing(manifest);
            plan.apply();
            Optional.ofNullable(plan.leftovers()).ifPresent(reporter::reportOnOneLine);
            tally.record(String.valueOf(folder.getFileName()), "removed", manifest.skillId());
          });
      Set<String> moved = installed.move(folders);
      tally.forEach(
          skills.keySet(), this::folderOf, progress, id -> install(id, moved.contains(id), tally));
    }
    return tally;
  }

  private void install(String id, boolean moved, Tally tally) throws IOException {
    Path folder = FolderWriter.inside(place.root, folderOf(id));
    Manifest old = Manifest.in(folder);
    if (old != null && !old.isVacant() && !old.owner().equals(owner) && !force) {
      throw new Stop(
          folder + " was written by another command, user or server; pass --force to take it over");
    }
    if (old != null
        && !force
        && old.forAgents() == place.forAgents
        && old.shown().containsKey(id)
        && old.shown().entrySet().stream()
            .allMatch(shown -> shown.getValue().equals(stateOf(shown.getKey())))
        && !Manifest.isUnfinished(folder)) {
      FolderWriter.State state = new FolderWriter(folder, false).inspect(old);
      if (state.missing().isEmpty()) {
        tally.record(folderOf(id), state.edited().isEmpty() ? "unchanged" : "edited", id);
        return;
      }
    }
    SkillView skill = store.get(id, null, true);
    StoredSkill stored = store.stored(skill);
    Map<String, FolderWriter.Wanted> files =
        place.forAgents ? Rendering.forAgents(stored, folders) : Rendering.plain(stored, folders);
    FolderPlan plan =
        new FolderWriter(folder, force)
            .plan(
                files,
                Manifest.of(owner, id, skill.version(), files)
                    .showing(shownBy(stored), place.forAgents));
    plan.apply();
    warnOfLostPaths(skill);
    String status = plan.edited().isEmpty() ? "unchanged" : "edited";
    if (old == null || old.isVacant()) {
      status = "installed";
    } else if (moved || !plan.changed().isEmpty()) {
      status = moved ? "moved" : "updated";
    }
    tally.record(folderOf(id), status, id);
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
  private void warnOfLostPaths(SkillView skill) {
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
          reporter.reportOnOneLine(Finding.warning("stale-code-path", message, path, null, null));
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
