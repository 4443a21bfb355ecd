package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.git.Repository;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.BrokenReferences;
import dev.skillstream.message.Impact;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.ReferenceView;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.naming.NameTable;
import dev.skillstream.naming.Scopes;
import dev.skillstream.report.Reporter;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an import of several commits came to, from the state before the first to that after the
 * last.
 */
public final class GitSummary {
  private static final Map<String, String> TO_COME =
      Map.of(
          "created",
          "to create",
          "restored",
          "to restore",
          "updated",
          "to update",
          "renamed",
          "to rename",
          "deleted",
          "to delete");

  private final Reporter reporter;
  private final Map<String, Fate> fates = new LinkedHashMap<>();
  private final Set<String> told = new HashSet<>();
  private final Map<String, Boolean> answers = new HashMap<>();

  /** The names of the skills that were renamed or deleted, each leading to its former slug. */
  private final NameTable<String> formerNames = new NameTable<>();

  private final List<Held> held = new ArrayList<>();
  private boolean namesWent;
  boolean dryRun;

  /** For each folder, the paths outside it that it names, and whether each leads anywhere. */
  final Map<Path, Map<Path, Boolean>> paths = new HashMap<>();

  /** For each folder, the paths that it names and that led to a skill or a file earlier on. */
  private final Map<Path, Set<Path>> deadPaths = new HashMap<>();

  private final List<String> broken = new ArrayList<>();
  private long commits;
  private long commands;

  /** The last commit that the vault has on record. */
  @Nullable String reached;

  /**
   * What happened to one skill.
   *
   * @param id null if a dry run would create it
   * @param from its former slug, if it was renamed
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Fate(String skill, String status, @Nullable String id, @Nullable String from) {}

  /** A skill that does not follow the repository, since git would overwrite what the store has. */
  public record Held(String skill, String id, String reason) {}

  /**
   * The whole of it.
   *
   * @param commit the one that the vault has reached
   * @param commits how many were walked
   * @param commands how many of those changed a skill
   * @param broken the references and paths that led to a skill or a file earlier on, and no longer
   *     do
   */
  public record Result(
      @Nullable String commit,
      long commits,
      long commands,
      Map<String, Long> counts,
      List<Fate> skills,
      List<String> broken,
      List<Held> held) {}

  public GitSummary(Reporter reporter) {
    this.reporter = reporter;
  }

  void walked(long count, boolean changedSkills) {
    commits += count;
    commands += changedSkills ? 1 : 0;
  }

  /** Says each thing once, however many commits it holds for. */
  void note(Finding finding) {
    if (told.add(finding.file() + " " + finding.message())) {
      reporter.reportOnOneLine(finding);
    }
  }

  void remark(String note) {
    if (told.add(note)) {
      reporter.remark("note", note);
    }
  }

  /** Asks once about each finding of a folder. One that must not be sent is the folder's fault. */
  boolean maySend(Source source, JointWrite write) throws IOException {
    List<Finding> findings = Outgoing.findings(source.folder, write);
    List<Finding> fresh =
        findings.stream()
            .filter(one -> !answers.containsKey(source.name + " " + one.message()))
            .toList();
    boolean agreed = reporter.mayBeSent(fresh.stream().map(one -> one.under(source.name)).toList());
    fresh.forEach(one -> answers.put(source.name + " " + one.message(), agreed));
    source.fault =
        findings.stream()
            .filter(one -> !answers.getOrDefault(source.name + " " + one.message(), true))
            .findFirst()
            .orElse(null);
    return source.fault == null;
  }

  void tellIfLeftOut(Repository.Revision at, Source source) {
    Finding fault =
        source.fault != null || source.rival == null
            ? source.fault
            : Finding.error("duplicate-slug", source.rival + " has the same slug", null, null);
    if (fault != null && told.add(source.name + " " + fault.message())) {
      reporter.remark(
          "note",
          source.name
              + (source.stored() != null ? " keeps its last good version" : " is left out")
              + " at commit "
              + at.id().substring(0, 8)
              + ": "
              + (fault.file() == null || fault.file().isEmpty() ? "" : fault.file() + ": ")
              + fault.message());
    }
  }

  /** Is told before the folder's skill takes note of the write. */
  void written(Source source, @Nullable String id) {
    Optional.ofNullable(Slugs.noteOn(source)).ifPresent(this::note);
    SkillDigest before = source.stored();
    String key = requireNonNullElse(id, source.slug);
    Fate earlier = fates.get(key);
    String status = earlier == null ? "updated" : earlier.status;
    String from = earlier == null ? null : earlier.from;
    if (before == null) {
      status = source.skill != null ? "restored" : "created";
    } else if (source.isRenamed()) {
      retire(before);
      from = requireNonNullElse(from, before.slug());
      status = "renamed";
    }
    fates.put(key, new Fate(source.slug, status, id, from));
  }

  /** A skill has no folder any more. */
  void gone(Tracked skill) {
    if (!skill.owned) {
      notDeleted(skill, "it did not come from this repository");
    } else if (skill.stored != null) {
      retire(skill.stored);
      fates.put(skill.id, new Fate(skill.stored.slug(), "deleted", skill.id, null));
    }
  }

  void notDeleted(Tracked skill, String reason) {
    note(
        Finding.note("not-deleted", reason + ", so it stays in the vault", skill.slug, null, null));
  }

  private void retire(SkillDigest skill) {
    String plugin = FileFacts.in(Json.parse(skill.item().metadata())).plugin();
    for (String name : List.of(skill.slug(), Slugs.ownSlugOf(skill.item()))) {
      formerNames.claim(skill.slug(), requireNonNullElse(plugin, Scopes.NO_PLUGIN), name, true);
    }
    namesWent = true;
  }

  void linked(Path folder, Map<Path, Boolean> now) {
    Set<Path> dead = deadPaths.computeIfAbsent(folder, same -> new TreeSet<>());
    Map<Path, Boolean> before = requireNonNullElse(paths.put(folder, now), Map.of());
    before.keySet().stream().filter(before::get).forEach(dead::add);
    dead.removeIf(path -> now.getOrDefault(path, true));
  }

  /** Takes note of what is held back and what is broken after the last commit. */
  void conclude(Planner planner, SkillStore store) throws IOException {
    held.clear();
    planner.held().forEach(skill -> held.add(new Held(skill.slug, skill.id, reasonToHold(skill))));
    broken.clear();
    Set<String> withBrokenPaths = dryRun ? Set.of() : askForBroken(store);
    NameTable<SkillFolder> names = planner.names();
    for (Source source : planner.sources.values()) {
      if (source.follows()) {
        Set<Path> dead = deadPaths.getOrDefault(source.path(), Set.of());
        // The store knows a path into another skill, but none to the rest of the repository.
        dead.stream()
            .filter(path -> !withBrokenPaths.contains(source.slug) || !isInASkillThatWent(path))
            .forEach(
                path ->
                    broken.add(
                        source.name + " -> " + FolderWalk.relative(source.folder.root(), path)));
        if (dryRun && namesWent) {
          foreseeBroken(source, names, !dead.isEmpty());
        }
      }
    }
  }

  /**
   * Adds what the store's report has for the deleted and renamed skills. Returns the slugs of the
   * skills in which a path broke.
   */
  private Set<String> askForBroken(SkillStore store) {
    Set<String> withPaths = new HashSet<>();
    for (Fate fate : fates.values()) {
      if (fate.id != null && (fate.from != null || fate.status.equals("deleted"))) {
        Impact impact = store.impactOf(fate.id);
        for (BrokenReferences group : impact.broken()) {
          for (ReferenceView one : group.references()) {
            broken.add(one.place() + " -> " + one.target());
            if (one.detail().equals(Words.of(Name.Form.PATH))
                || one.kind().equals(GraphWords.MENTION)) {
              withPaths.add(one.sourceSlug());
            }
          }
        }
        impact
            .unseenBroken()
            .lines()
            .forEach(line -> remark("references to " + fate.skill + " broke: " + line));
      }
    }
    Collections.sort(broken);
    return withPaths;
  }

  private boolean isInASkillThatWent(Path path) {
    return IntStream.range(0, path.getNameCount())
        .anyMatch(part -> formerNames.knows(Name.keyOf(path.getName(part).toString())));
  }

  private static String reasonToHold(Tracked skill) {
    if (!skill.owned) {
      return "is in the vault, but not from this repository";
    } else if (skill.stored == null) {
      return "was deleted in the store, or moved to another vault";
    }
    return "was edited in the store" + (skill.source == null ? ", and git has deleted it" : "");
  }

  /** A dry run has only the folders to go by. */
  private void foreseeBroken(Source source, NameTable<SkillFolder> names, boolean hasDeadPaths)
      throws IOException {
    SkillFolder folder = source.folder;
    for (Map.Entry<String, String> file : folder.wholeTexts().entrySet()) {
      for (Guess guess : folder.named().skillsIn(file.getValue(), file.getKey())) {
        Name name = guess.name();
        if (guess.counts(key -> names.knows(key) || formerNames.knows(key))
            && names.resolve(name, folder.plugin()).skill() == null
            && formerNames.resolve(name, folder.plugin()).skill() != null
            && (name.form() != Name.Form.PATH || !hasDeadPaths)) {
          broken.add(source.slug + "/" + file.getKey() + ":" + name.line() + " -> " + name.key());
        }
      }
    }
  }

  public Result result() {
    List<Fate> skills =
        fates.values().stream()
            .map(
                fate ->
                    dryRun
                        ? new Fate(
                            fate.skill,
                            requireNonNull(TO_COME.get(fate.status)),
                            fate.id,
                            fate.from)
                        : fate)
            .sorted(Comparator.comparing(Fate::status).thenComparing(Fate::skill))
            .toList();
    return new Result(
        reached,
        commits,
        commands,
        skills.stream()
            .collect(Collectors.groupingBy(Fate::status, TreeMap::new, Collectors.counting())),
        skills,
        broken,
        held);
  }
}
