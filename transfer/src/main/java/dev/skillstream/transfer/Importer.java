package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.LinkedText;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Rendering;
import dev.skillstream.folder.Siblings;
import dev.skillstream.folder.Validation;
import dev.skillstream.message.Item;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.SkillView;
import dev.skillstream.terminal.Finding;
import dev.skillstream.terminal.ProgressLine;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.ImportPlan.Source;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a vault's skills equal to a collection of folders. Links become mentions in memory; the
 * folders are never edited. A mention needs its target's id, so targets go first, and skills that
 * link in a cycle go in one command.
 */
public final class Importer {
  private static final String UNCHANGED = "unchanged";

  private final SkillStore store;
  private final Terminal terminal;
  private final String vault;
  private final boolean dryRun;
  private final Tally tally;
  private boolean linkNames;
  private final Map<Path, Collection<Path>> needs = new ConcurrentHashMap<>();

  /** Those with a link to something that had no id when they were sent. */
  private final Set<Path> toRevisit = ConcurrentHashMap.newKeySet();

  public Importer(SkillStore store, Terminal terminal, String vault, boolean dryRun) {
    this.store = store;
    this.terminal = terminal;
    this.vault = vault;
    this.dryRun = dryRun;
    tally = new Tally(terminal);
  }

  /** Whether named references between the collection's skills become mentions too. */
  public Importer linkingNames(boolean wanted) {
    linkNames = wanted;
    return this;
  }

  /**
   * With {@code prune}, the vault's other skills are deleted, unless something failed or was
   * skipped.
   */
  public Tally run(Path root, boolean prune) throws IOException {
    ImportPlan plan = new ImportPlan(store, vault, root, terminal, tally);
    try (ProgressLine progress = new ProgressLine(terminal, "Reading", plan.sources.size())) {
      tally.forEach(plan.sources.values(), Source::name, progress, source -> survey(plan, source));
    }
    List<Path> readable = plan.sources.keySet().stream().filter(needs::containsKey).toList();
    List<List<List<Path>>> waves =
        Waves.of(
            readable,
            path -> requireNonNull(needs.get(path)).stream().filter(needs::containsKey).toList());
    try (ProgressLine progress = new ProgressLine(terminal, "Importing", readable.size())) {
      for (List<List<Path>> wave : waves) {
        List<List<Source>> groups =
            wave.stream().map(group -> group.stream().map(plan.sources::get).toList()).toList();
        tally.forEach(
            groups.stream().filter(group -> group.size() > 1 && !dryRun).toList(),
            group -> group.get(0).name(),
            progress,
            group -> sendTogether(plan, group));
        tally.forEach(
            groups.stream()
                .flatMap(List::stream)
                .filter(source -> tally.statusOf(source.name()) == null)
                .toList(),
            Source::name,
            progress,
            source -> send(plan, source));
      }
    }
    try (ProgressLine progress = new ProgressLine(terminal, "Linking", toRevisit.size())) {
      tally.forEach(
          toRevisit.stream()
              .filter(path -> !dryRun)
              .map(plan.sources::get)
              .filter(source -> !tally.hasFailed(source.name()))
              .toList(),
          Source::name,
          progress,
          source -> send(plan, source));
    }
    if (prune) {
      prune(plan);
    }
    return tally;
  }

  private void prune(ImportPlan plan) {
    if (plan.incomplete || tally.hasFailures()) {
      terminal.remark("note", "nothing was pruned, since a folder was skipped or failed");
      return;
    }
    for (Item skill : plan.vault.listed().values()) {
      if (!plan.present.contains(skill.id())) {
        store.delete(skill.id(), dryRun);
        tally.record(skill.slug(), dryRun ? "to delete" : "deleted", skill.id());
      }
    }
  }

  /** Finds out which folders a skill links to, and tells of what cannot become a mention. */
  private void survey(ImportPlan plan, Source source) throws IOException {
    List<Finding> findings = new ArrayList<>(source.folder().findings());
    findings.addAll(Validation.portability(source.folder()));
    Set<Path> needed = new TreeSet<>();
    Map<String, LinkedText> texts =
        Linker.link(
            source.folder(),
            neighbours(
                plan,
                source,
                (other, file) -> {
                  needed.add(other.folder().absolute());
                  return Siblings.standIn(other.slug(), file);
                },
                false),
            findings);
    texts.forEach(
        (file, text) ->
            Rendering.foldersNamedIn(text.text())
                .forEach(
                    name -> {
                      Source other =
                          plan.sources.get(source.folder().absolute().resolveSibling(name));
                      if (other != null && !other.slug().equals(name)) {
                        findings.add(
                            Finding.warning(
                                "a path in code names ../"
                                    + name
                                    + ", but that skill is exported and installed as "
                                    + other.slug(),
                                file,
                                null,
                                "give its folder and its name the same spelling"));
                      }
                    }));
    findings.forEach(finding -> finding.under(source.name()).printOnOneLine(terminal));
    needs.put(source.folder().absolute(), needed);
  }

  private void send(ImportPlan plan, Source source) throws IOException {
    SkillView existing = existing(plan, source);
    Upload upload =
        new Upload(
                store,
                source.folder(),
                neighbours(
                    plan,
                    source,
                    (other, file) -> {
                      toRevisit.add(source.folder().absolute());
                      return null;
                    },
                    true),
                existing)
            .inCollection();
    if (existing == null) {
      NewSkill skill = upload.newSkill(source.slug(), vault);
      if (dryRun) {
        upload.located(() -> store.tryCreate(skill));
        tally.record(source.name(), "to create", null);
      } else {
        record(plan, source, null, upload.located(() -> store.create(skill)));
      }
      return;
    }
    upload.notes().forEach(note -> note.under(source.name()).printOnOneLine(terminal));
    SkillPatch patch = upload.patch(null);
    boolean sends = !patch.changesNothing() && !isStaleCopy(source, existing);
    if (dryRun) {
      boolean changes =
          sends && upload.located(() -> store.tryUpdate(existing.id(), patch, null)).changed();
      tally.record(
          source.name(),
          changes || toRevisit.contains(source.folder().absolute()) ? "to update" : UNCHANGED,
          existing.id());
    } else {
      record(
          plan,
          source,
          existing,
          sends ? upload.located(() -> store.update(existing.id(), patch, null)) : existing);
    }
  }

  /**
   * Where that fails, or is too much for one command, each is sent by itself, and again for its
   * links.
   */
  private void sendTogether(ImportPlan plan, List<Source> group) throws IOException {
    if (!fitsOneCommand(group)) {
      return;
    }
    IdentityHashMap<Source, Set<String>> standIns = new IdentityHashMap<>();
    IdentityHashMap<Source, JointWrite> writes = new IdentityHashMap<>();
    IdentityHashMap<Source, SkillView> before = new IdentityHashMap<>();
    for (Source source : group) {
      SkillView existing = existing(plan, source);
      Upload upload =
          new Upload(
                  store,
                  source.folder(),
                  neighbours(
                      plan,
                      source,
                      (other, file) -> {
                        if (!group.contains(other)) {
                          return null;
                        }
                        standIns.computeIfAbsent(other, same -> new TreeSet<>()).add(file);
                        return Siblings.standIn(other.slug(), file);
                      },
                      true),
                  existing)
              .inCollection();
      if (existing != null && Counterparts.manifestOf(source.folder()) != null) {
        return;
      }
      before.put(source, existing);
      writes.put(
          source,
          existing == null
              ? new JointWrite(upload.newSkill(source.slug(), null), null, null, null)
              : new JointWrite(null, existing.id(), upload.patch(null), null));
    }
    if (standIns.isEmpty()) {
      return;
    }
    List<String> ids;
    try {
      ids =
          store.writeTogether(
              vault,
              group.stream()
                  .map(
                      source ->
                          requireNonNull(writes.get(source))
                              .with(
                                  standIns.getOrDefault(source, Set.of()).stream()
                                      .map(
                                          file ->
                                              new JointWrite.StandIn(
                                                  Siblings.standInId(source.slug(), file), file))
                                      .toList()))
                  .toList());
    } catch (Stop refused) {
      if (refused.wouldHitEverySkill()) {
        throw refused;
      }
      return;
    }
    for (int i = 0; i < ids.size(); i++) {
      record(plan, group.get(i), before.get(group.get(i)), store.get(ids.get(i), null, false));
    }
  }

  private static boolean fitsOneCommand(List<Source> group) {
    return group.stream().mapToInt(source -> 2 + source.folder().files().size()).sum()
            <= Limits.COMMAND_CHANGES
        && group.stream()
                .flatMap(
                    source ->
                        Stream.concat(
                            Stream.of(source.folder().main()),
                            source.folder().files().values().stream()))
                .mapToLong(file -> file.toFile().length())
                .sum()
            <= Limits.SKILL_SIZE;
  }

  /** A copy that we wrote from an older version must not undo what happened since. */
  private boolean isStaleCopy(Source source, SkillView existing) throws IOException {
    Manifest manifest = Manifest.in(source.folder().root());
    if (manifest == null
        || manifest.owner().equals(Manifest.EXPORT)
        || !manifest.skillId().equals(existing.id())
        || manifest.version() == existing.version()) {
      return false;
    }
    String versions =
        "a copy of version "
            + manifest.version()
            + ", and the store is at version "
            + existing.version();
    if (manifest.describes(source.folder())) {
      Finding.skipped("it is " + versions, source.name()).printOnOneLine(terminal);
      return true;
    }
    if (manifest.isInstalled()) {
      throw new Stop(
          "this folder is an edited "
              + versions.substring(2)
              + "; to overwrite that, use `skillstream update --force`");
    }
    return false;
  }

  /**
   * Links into the collection take {@code pending}'s mention: always, or if {@code asStored} only
   * where the vault lacks their target.
   */
  private Linker.Neighbours neighbours(
      ImportPlan plan,
      Source from,
      BiFunction<Source, String, @Nullable String> pending,
      boolean asStored) {
    Linker.Neighbours stored = plan.vault.neighboursOf(from.folder());
    Linker.Neighbours byPath =
        path -> {
          Siblings.Place place = plan.vault.siblings().at(path, from.folder());
          Source other = place == null ? null : plan.sources.get(place.skill().absolute());
          Linker.Neighbour known = other == null || asStored ? stored.at(path) : null;
          if (known != null || other == null || place == null) {
            return known;
          }
          String token = pending.apply(other, place.file());
          return token == null ? null : new Linker.Neighbour(token, other.slug(), place.file());
        };
    return linkNames ? Linker.withNames(byPath, plan.names) : byPath;
  }

  private @Nullable SkillView existing(ImportPlan plan, Source source) {
    Item item = plan.vault.item(source.slug());
    return item == null ? null : store.get(item.id(), null, false);
  }

  private void record(ImportPlan plan, Source source, @Nullable SkillView before, SkillView after) {
    plan.vault.written(after);
    String earlier = requireNonNullElse(tally.statusOf(source.name()), UNCHANGED);
    tally.record(
        source.name(),
        before == null
            ? "created"
            : after.version() > before.version() && earlier.equals(UNCHANGED) ? "updated" : earlier,
        after.id());
  }
}
