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
import dev.skillstream.message.SkillDigest;
import dev.skillstream.naming.Meaning;
import dev.skillstream.naming.NameTable;
import dev.skillstream.naming.Scopes;
import dev.skillstream.report.Reporter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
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

  /** The names of the skills that were renamed or deleted, each leading to its former slug. */
  private final NameTable<String> formerNames = new NameTable<>();

  private final List<String> doubtful = new ArrayList<>();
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
   * @param broken the links and names that led to a skill or a file earlier on, and no longer do
   * @param doubtful the words that named a skill earlier on, but may mean something else
   */
  public record Result(
      @Nullable String commit,
      long commits,
      long commands,
      Map<String, Long> counts,
      List<Fate> skills,
      List<String> broken,
      List<String> doubtful,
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
  void conclude(Planner planner) throws IOException {
    held.clear();
    planner.held().forEach(skill -> held.add(new Held(skill.slug, skill.id, reasonToHold(skill))));
    broken.clear();
    doubtful.clear();
    NameTable<SkillFolder> names = planner.names();
    for (Source source : planner.sources.values()) {
      if (source.follows()) {
        findBroken(source, names);
      }
    }
  }

  private static String reasonToHold(Tracked skill) {
    if (!skill.owned) {
      return "is in the vault, but not from this repository";
    } else if (skill.stored == null) {
      return "was deleted in the store, or moved to another vault";
    }
    return "was edited in the store" + (skill.source == null ? ", and git has deleted it" : "");
  }

  private void findBroken(Source source, NameTable<SkillFolder> names) throws IOException {
    SkillFolder folder = source.folder;
    Set<Path> dead = deadPaths.getOrDefault(source.path(), Set.of());
    dead.forEach(
        path -> broken.add(source.name + " -> " + FolderWalk.relative(folder.root(), path)));
    if (!namesWent) {
      return;
    }
    for (Map.Entry<String, String> file : folder.wholeTexts().entrySet()) {
      for (Guess guess : folder.named().skillsIn(file.getValue(), file.getKey())) {
        Name name = guess.name();
        if (guess.counts(names::knows)
            && names.resolve(name, folder.plugin()).skill() == null
            && formerNames.resolve(name, folder.plugin()).skill() != null
            && (name.form() != Name.Form.PATH || dead.isEmpty())) {
          boolean certain =
              guess.certainty() != Guess.Certainty.DOUBTFUL
                  && formerNames.resolve(name, folder.plugin()).kind() == Meaning.Kind.FOUND;
          (certain ? broken : doubtful)
              .add(source.name + "/" + file.getKey() + ":" + name.line() + " -> " + name.key());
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
        doubtful,
        held);
  }
}
