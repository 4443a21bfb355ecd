package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.LinkedText;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Rendering;
import dev.skillstream.folder.Validation;
import dev.skillstream.message.Effect;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.report.Reporter;
import dev.skillstream.report.Steps;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes a vault's skills equal to a collection of folders, many skills to a command. Links become
 * mentions in memory; the folders are never edited. A mention needs its target's id, so targets go
 * first or in the same command. A command that is refused is halved until the cause stands alone.
 */
public final class Importer {
  private static final String UNCHANGED = "unchanged";

  /**
   * Small enough for a command to take a fraction of a second, so other writers do not wait long.
   */
  private static final CommandSize BATCH = new CommandSize(600, 2 * Limits.MIB);

  private final SkillStore store;
  private final Reporter reporter;
  private final String vault;
  private final boolean dryRun;
  private final Tally tally;
  private boolean linkNames;

  /** Those with a link to something that had no id when they were sent. */
  private final Set<Source> toRevisit = ConcurrentHashMap.newKeySet();

  public Importer(SkillStore store, Reporter reporter, String vault, boolean dryRun) {
    this.store = store;
    this.reporter = reporter;
    this.vault = vault;
    this.dryRun = dryRun;
    tally = new Tally(reporter);
  }

  /** Whether named references between the collection's skills become mentions too. */
  public Importer linkingNames(boolean wanted) {
    linkNames = wanted;
    return this;
  }

  /**
   * With {@code prune}, a renamed folder keeps its skill, and the vault's other skills are deleted
   * unless something failed or was skipped.
   */
  public Tally run(Path root, boolean prune) throws IOException {
    ImportPlan plan = new ImportPlan(store, vault, root, reporter, tally);
    if (prune && !plan.incomplete && !tally.hasFailures()) {
      plan.findRenamed(store);
    }
    JointUpload.Surroundings around =
        new JointUpload.Surroundings(
            plan.vault.siblings(),
            plan.sources,
            plan.vault::neighboursOf,
            linkNames ? plan.names : null,
            false);
    Map<Source, Set<Source>> needs = survey(around);
    List<Source> due = plan.sources.values().stream().filter(needs::containsKey).toList();
    try (Steps progress = reporter.progress("Importing", due.size())) {
      for (List<List<Source>> wave :
          Waves.of(
              due,
              source ->
                  requireNonNull(needs.get(source)).stream().filter(needs::containsKey).toList())) {
        sendAll(around, wave, progress);
      }
    }
    try (Steps progress = reporter.progress("Linking", toRevisit.size())) {
      sendAll(
          around,
          toRevisit.stream()
              .filter(source -> !dryRun && !tally.hasFailed(source.name))
              .map(List::of)
              .toList(),
          progress);
    }
    if (prune) {
      prune(plan);
    }
    return tally;
  }

  /**
   * Tells of what cannot become a mention. Returns the skills that differ, each with those that
   * must go first.
   */
  private Map<Source, Set<Source>> survey(JointUpload.Surroundings around) {
    Map<Source, Set<Source>> needs = new ConcurrentHashMap<>();
    Collection<Source> all = around.sources().values();
    try (Steps progress = reporter.progress("Reading", 2L * all.size())) {
      tally.forEach(all, source -> source.name, progress, source -> source.followFiles(store));
      Set<Source> members = Set.copyOf(all);
      tally.forEach(
          all,
          source -> source.name,
          progress,
          source -> {
            JointUpload upload = new JointUpload(store, around, members);
            Map<String, LinkedText> texts = upload.add(source);
            Stream.of(
                    source.folder.findings(),
                    Validation.portability(source.folder),
                    requireNonNull(upload.findings.get(source)),
                    stalePaths(around, source, texts))
                .flatMap(List::stream)
                .forEach(finding -> reporter.reportOnOneLine(finding.under(source.name)));
            SkillDigest stored = source.stored();
            if (stored != null && (!upload.changes(source) || isStaleCopy(source, stored))) {
              tally.record(source.name, UNCHANGED, stored.id());
            } else {
              needs.put(source, requireNonNull(upload.needs.get(source)));
            }
          });
    }
    return needs;
  }

  private static List<Finding> stalePaths(
      JointUpload.Surroundings around, Source source, Map<String, LinkedText> texts) {
    List<Finding> findings = new ArrayList<>();
    texts.forEach(
        (file, text) ->
            Rendering.foldersNamedIn(text.text())
                .forEach(
                    name -> {
                      Source other =
                          around.sources().get(source.folder.absolute().resolveSibling(name));
                      if (other != null && !other.slug.equals(name)) {
                        findings.add(
                            Finding.warning(
                                "stale-code-path",
                                "a path in code names ../"
                                    + name
                                    + ", but that skill is exported and installed as "
                                    + other.slug,
                                file,
                                null,
                                "give its folder and its name the same spelling"));
                      }
                    }));
    return findings;
  }

  /** The groups need nothing of each other, so their commands are sent side by side. */
  private void sendAll(JointUpload.Surroundings around, List<List<Source>> groups, Steps progress) {
    tally.forEachBatch(
        CommandSize.pack(
            groups,
            group ->
                group.stream().map(CommandSize::atMost).reduce(CommandSize.NONE, CommandSize::plus),
            BATCH),
        batch -> {
          send(around, batch);
          batch.stream().flatMap(List::stream).forEach(source -> progress.step());
        });
  }

  private void send(JointUpload.Surroundings around, List<List<Source>> groups) {
    List<Source> sources = groups.stream().flatMap(List::stream).toList();
    if (sources.size() == 1) {
      tally.attempt(sources.get(0).name, sources, one -> write(around, one));
      return;
    }
    try {
      if (sources.stream()
          .map(CommandSize::atMost)
          .reduce(CommandSize.NONE, CommandSize::plus)
          .fits(CommandSize.COMMAND)) {
        write(around, sources);
        return;
      }
    } catch (IOException | UncheckedIOException | Stop failure) {
      if (failure instanceof Stop stop && stop.wouldHitEverySkill()) {
        throw stop;
      }
    }
    // Skills that link in a cycle are parted last. Each then gets a second version for its links.
    List<List<Source>> parts = groups.size() > 1 ? groups : sources.stream().map(List::of).toList();
    send(around, parts.subList(0, parts.size() / 2));
    send(around, parts.subList(parts.size() / 2, parts.size()));
  }

  private void write(JointUpload.Surroundings around, List<Source> sources) throws IOException {
    JointUpload upload = new JointUpload(store, around, sources);
    for (Source source : sources) {
      upload.add(source);
    }
    List<JointWrite> writes = upload.writes();
    Map<String, SkillDigest> written = new HashMap<>();
    if (!writes.isEmpty()) {
      upload.located(() -> submit(writes)).forEach(skill -> written.put(skill.slug(), skill));
    }
    for (Source source : sources) {
      SkillDigest before = source.stored();
      SkillDigest after = written.getOrDefault(source.slug, before);
      String status = requireNonNullElse(tally.statusOf(source.name), UNCHANGED);
      if (before == null) {
        status = dryRun ? "to create" : "created";
      } else if (source.isRenamed()) {
        status = dryRun ? "to rename" : "renamed";
        reporter.note(before.slug() + " is now " + source.slug);
      } else if (dryRun
          || (status.equals(UNCHANGED) && requireNonNull(after).version() > before.version())) {
        status = dryRun ? "to update" : "updated";
      }
      tally.record(source.name, status, after == null ? null : after.id());
      if (after != null && !dryRun) {
        source.is(after);
      }
      if (upload.isIncomplete(source)) {
        toRevisit.add(source);
      }
    }
  }

  private List<SkillDigest> submit(List<JointWrite> writes) {
    try {
      return store.writeTogether(vault, new ImportMessages.Import(writes, null), dryRun);
    } catch (Stop refused) {
      throw !refused.isStale()
          ? refused
          : new Stop(
              "the skill was changed in the store during this import, and was left as it is; see"
                  + " `skillstream history`, and import again to overwrite it");
    }
  }

  private void prune(ImportPlan plan) {
    if (plan.incomplete || tally.hasFailures()) {
      reporter.remark("note", "nothing was pruned, since a folder was skipped or failed");
      return;
    }
    Set<String> going = plan.absent().stream().map(SkillDigest::id).collect(Collectors.toSet());
    for (SkillDigest skill : plan.absent()) {
      Breakage.ofNames(
              skill.slug(),
              store.namedReferencesTo(skill.id()).stream()
                  .filter(named -> !going.contains(named.sourceSkillId()))
                  .toList())
          .forEach(reporter::note);
      Effect effect = store.delete(skill.id(), true);
      if (effect.brokenCount() > 0) {
        Breakage.ofMentions(effect, "of " + skill.slug() + (dryRun ? " would break" : " break"))
            .forEach(reporter::note);
      }
      tally.attempt(
          skill.slug(),
          skill,
          one -> {
            submit(List.of(new JointWrite(null, one.id(), null, null, true, one.version())));
            tally.record(one.slug(), dryRun ? "to delete" : "deleted", one.id());
          });
    }
  }

  /** A copy that we wrote from an older version must not undo what happened since. */
  private boolean isStaleCopy(Source source, SkillDigest existing) throws IOException {
    Manifest manifest = Manifest.in(source.folder.root());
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
    if (manifest.describes(source.folder)) {
      reporter.reportOnOneLine(Finding.skipped("it is " + versions, source.name));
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
}
