package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Ignored;
import dev.skillstream.folder.LinkedText;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Mirrors;
import dev.skillstream.folder.Rendering;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.Validation;
import dev.skillstream.message.Impact;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.report.Reporter;
import dev.skillstream.report.Steps;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes a vault's skills equal to a collection of folders, many skills to a command. Links become
 * mentions in memory; the folders are never edited. A skill that is refused fails alone.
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
  private boolean oneCommand;
  private Ignored ignored = Ignored.NOTHING;

  /** The slugs of the skills that were left out as ignored, which are therefore not pruned. */
  private final Set<String> ignoredSlugs = new HashSet<>();

  /** Whether something was left out that may be one of the vault's skills. */
  private boolean incomplete;

  /** Those with a link to something that had no id when they were sent. */
  private final Set<Source> toRevisit = ConcurrentHashMap.newKeySet();

  /** The skills that were deleted or renamed, by id. */
  private final Set<String> retired = new ConcurrentSkipListSet<>();

  /** The secrets and the hidden text in what is to be sent, by folder. */
  private final Map<String, List<Finding>> outgoing = new ConcurrentSkipListMap<>();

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
   * Whether all changes go into one command, as a proposal needs. Nothing is then sent if a folder
   * fails.
   */
  public Importer inOneCommand(boolean wanted) {
    oneCommand = wanted;
    return this;
  }

  public Importer ignoring(Ignored which) {
    ignored = which;
    return this;
  }

  /**
   * With {@code prune}, a renamed folder keeps its skill, and the vault's other skills are deleted
   * unless something failed or was skipped.
   */
  public Tally run(Path root, boolean prune) throws IOException {
    List<Finding> skipped = new ArrayList<>();
    List<Path> paths = FolderWalk.skillsUnder(root, ignored, skipped);
    List<SkillFolder> folders =
        Mirrors.leaveOut(
            root,
            paths.parallelStream().map(path -> SkillFolder.read(path, ignored)).toList(),
            skipped);
    skipped.forEach(reporter::reportOnOneLine);
    incomplete = skipped.stream().anyMatch(finding -> finding.isAtLeast(Finding.Severity.NOTE));
    for (Finding finding : prune ? skipped : List.<Finding>of()) {
      if (finding.code().equals(Ignored.CODE)) {
        ignoredSlugs.add(SkillFolder.read(root.resolve(String.valueOf(finding.file()))).slug());
      }
    }
    Counterparts counterparts = new Counterparts(store, vault, folders);
    List<Source> admitted = admit(root, folders, counterparts);
    Planner planner = new Planner(store, counterparts.listed().values());
    List<Tracked> gone = planner.match(admitted, prune && isWhole());
    List<Source> sources = withSlugs(planner);
    Plan plan = new Plan(store, planner, linkNames, counterparts);
    try (Steps progress = reporter.progress("Reading", 2L * sources.size())) {
      tally.forEach(sources, source -> source.name, progress, source -> source.followFiles(store));
      tally.forEach(sources, source -> source.name, progress, source -> survey(plan, source));
    }
    if (!reporter.mayBeSent(Plan.flat(List.copyOf(outgoing.values())))) {
      throw Stop.unsent();
    }
    if (oneCommand) {
      if (!tally.hasFailures()) {
        List<Tracked> deleted =
            prune && isWhole()
                ? gone.stream().filter(skill -> !ignoredSlugs.contains(skill.slug)).toList()
                : List.of();
        List<Source> members = Plan.flat(Plan.flat(plan.waves()));
        submit(new JointUpload(deleted).with(plan, members));
        members.forEach(
            source ->
                tally.record(
                    source.name, source.stored() == null ? "to create" : "to update", null));
        deleted.forEach(skill -> tally.record(skill.slug, "to delete", skill.id));
      }
      return tally;
    }
    send(plan, "Importing", plan.waves());
    toRevisit.removeIf(source -> dryRun || tally.hasFailed(source.name));
    send(plan, "Linking", List.of(Plan.apart(toRevisit)));
    if (prune && isWhole()) {
      prune(gone);
    } else if (prune) {
      reporter.remark("note", "nothing was pruned, since a folder was skipped or failed");
    }
    if (!dryRun) {
      retired.forEach(id -> Breakage.ofBroken(store.impactOf(id)).forEach(reporter::note));
    }
    return tally;
  }

  private boolean isWhole() {
    return !incomplete && !tally.hasFailures();
  }

  /** The folders that are to be imported. The others are reported. */
  private List<Source> admit(Path root, List<SkillFolder> folders, Counterparts counterparts)
      throws IOException {

    List<Source> sources = new ArrayList<>();
    for (SkillFolder folder : folders) {
      String name = Source.nameOf(root, folder);
      Manifest manifest = Manifest.in(folder.root());
      if (manifest != null
          && manifest.isInstalled()
          && !counterparts.listed().containsKey(manifest.skillId())) {
        reporter.reportOnOneLine(
            Finding.skipped("it is an installed copy of a skill that is not in this vault", name));
        tally.record(name, "skipped", null);
        incomplete = true;
        continue;
      } else if (!folder.isReadable()) {
        tally.fail(name, folder.findings());
        continue;
      }
      String slug = counterparts.slugOf(folder);

      String other = counterparts.otherSkillAt(slug, folder);
      if (other != null) {
        refuse(
            name,
            "the vault's \"%s\" is another skill, named \"%s\", so this one was not imported"
                .formatted(slug, other));
      } else {
        sources.add(new Source(name, slug, folder));
      }
    }
    return sources;
  }

  /** The folders that get a slug. The others are reported. */
  private List<Source> withSlugs(Planner planner) {
    planner.assignSlugs(List.of());
    for (Source source : List.copyOf(planner.sources.values())) {
      if (source.rival != null) {
        planner.sources.remove(source.path());
        refuse(
            source.name,
            "%s and %s both have the slug \"%s\"; the second was not imported"
                .formatted(source.rival, source.name, source.slug));
      } else {
        Optional.ofNullable(Slugs.noteOn(source)).ifPresent(reporter::reportOnOneLine);
      }
    }
    return List.copyOf(planner.sources.values());
  }

  private void refuse(String name, String reason) {
    String fix = "give one of them another name, or a `slug:` in its frontmatter";
    tally.fail(name, List.of(Finding.error("duplicate-slug", reason, null, fix)));
  }

  /** Tells of what cannot become a mention, and adds the folder to the plan if it differs. */
  private void survey(Plan plan, Source source) throws IOException {
    Plan.Comparison comparison = plan.compare(source, other -> true);
    Stream.of(
            source.folder.findings(),
            Validation.portability(source.folder),
            comparison.linked().findings(),
            comparison.upload().notes(),
            stalePaths(plan, comparison))
        .flatMap(List::stream)
        .forEach(finding -> reporter.reportOnOneLine(finding.under(source.name)));
    SkillDigest stored = source.stored();
    if (stored != null && (comparison.write() == null || isStaleCopy(source, stored))) {
      tally.record(source.name, UNCHANGED, stored.id());
    } else {
      outgoing.put(
          source.name,
          Outgoing.findings(source.folder, comparison.write()).stream()
              .map(finding -> finding.under(source.name))
              .toList());
      plan.add(comparison, CommandSize.atMost(source));
    }
  }

  private static List<Finding> stalePaths(Plan plan, Plan.Comparison comparison) {
    List<Finding> findings = new ArrayList<>();
    for (Map.Entry<String, LinkedText> file : comparison.linked().texts().entrySet()) {
      for (String name : Rendering.foldersNamedIn(file.getValue().text())) {
        Source other = plan.planner.sources.get(comparison.source().path().resolveSibling(name));
        if (other != null && !other.slug.equals(name)) {
          String message =
              "a path in code names ../%s, but that skill is exported and installed as %s"
                  .formatted(name, other.slug);
          String fix = "give its folder and its name the same spelling";
          findings.add(Finding.warning("stale-code-path", message, file.getKey(), null, fix));
        }
      }
    }
    return findings;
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
    String copy =
        "copy of version %s, and the store is at version %s"
            .formatted(manifest.version(), existing.version());
    if (manifest.describes(source.folder)) {
      reporter.reportOnOneLine(Finding.skipped("it is a " + copy, source.name));
      return true;
    }
    if (manifest.isInstalled()) {
      throw new Stop(
          "this folder is an edited "
              + copy
              + "; to overwrite that, use `skillstream update --force`");
    }
    return false;
  }

  /** The groups of a wave need nothing of each other, so their commands are sent side by side. */
  private void send(Plan plan, String label, List<List<List<Source>>> waves) {
    try (Steps progress = reporter.progress(label, Plan.flat(Plan.flat(waves)).size())) {
      for (List<List<Source>> wave : waves) {
        Tally.inParallel(
            plan.pack(wave, BATCH),
            batch -> {
              plan.isolate(
                  batch, members -> write(plan, members), alone -> writeAlone(plan, alone));
              Plan.flat(batch).forEach(source -> progress.step());
            });
      }
    }
  }

  private void writeAlone(Plan plan, Source source) {
    tally.attempt(source.name, List.of(source), members -> write(plan, members));
  }

  private void write(Plan plan, List<Source> members) throws IOException {
    JointUpload upload = new JointUpload(List.of()).with(plan, members);
    // A refusal is shown only once its skill stands alone, so its lines are those of the first.
    Map<String, SkillDigest> written = Upload.located(members.get(0).folder, () -> submit(upload));
    for (Source source : members) {
      SkillDigest before = source.stored();
      SkillDigest after = written.getOrDefault(source.slug, before);
      String status = requireNonNullElse(tally.statusOf(source.name), UNCHANGED);
      if (before == null) {
        status = dryRun ? "to create" : "created";
      } else if (source.isRenamed()) {
        status = dryRun ? "to rename" : "renamed";
        reporter.note(before.slug() + " is now " + source.slug);
        retired.add(before.id());
      } else if (dryRun
          || (status.equals(UNCHANGED) && requireNonNull(after).version() > before.version())) {
        status = dryRun ? "to update" : "updated";
      }
      tally.record(source.name, status, after == null ? null : after.id());
      if (after != null && !dryRun) {
        plan.planner.written(source, after);
      }
    }
    toRevisit.addAll(upload.incomplete);
  }

  private Map<String, SkillDigest> submit(JointUpload upload) {
    try {
      return upload.send(store, vault, null, dryRun);
    } catch (Stop refused) {
      throw !refused.isStale()
          ? refused
          : new Stop(
              "the skill was changed in the store during this import, and was left as it is; see"
                  + " `skillstream history`, and import again to overwrite it");
    }
  }

  private void prune(List<Tracked> gone) {
    Set<String> going = gone.stream().map(skill -> skill.id).collect(Collectors.toSet());
    for (Tracked skill : gone) {
      if (ignoredSlugs.contains(skill.slug)) {
        reporter.remark(
            "note", skill.slug + " is not pruned, since a folder that git ignores has it");
        continue;
      }
      if (dryRun) {
        Impact impact = store.impactOf(skill.id).from(one -> !going.contains(one.sourceSkillId()));
        if (!impact.references().isEmpty() || impact.unseen().total() > 0) {
          Breakage.foreseen("deleting " + skill.slug, impact).forEach(reporter::note);
        }
      }
      tally.attempt(
          skill.slug,
          skill,
          one -> {
            submit(new JointUpload(List.of(one)));
            tally.record(one.slug, dryRun ? "to delete" : "deleted", one.id);
            retired.add(one.id);
          });
    }
  }
}
