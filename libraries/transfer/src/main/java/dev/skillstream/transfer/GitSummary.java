package dev.skillstream.transfer;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderNames;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.git.Repository;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.naming.NameTable;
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
  private final Reporter reporter;
  private final Map<String, Fate> fates = new LinkedHashMap<>();
  private final Set<String> told = new HashSet<>();
  private final Set<String> formerNames = new HashSet<>();

  /** For each folder, the paths outside it that it names, and whether each leads anywhere. */
  final Map<Path, Map<Path, Boolean>> paths = new HashMap<>();

  /** For each folder, the paths that it names and that led to a skill or a file earlier on. */
  private final Map<Path, Set<Path>> deadPaths = new HashMap<>();

  private final List<String> broken = new ArrayList<>();
  private long commits;
  private long commands;

  /** The last commit that the vault has on record. */
  @Nullable String reached;

  /** What happened to one skill. {@code from} is its former slug, if it was renamed. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Fate(String skill, String status, String id, @Nullable String from) {}

  /**
   * The whole of it.
   *
   * @param commit the one that the vault has reached
   * @param commits how many were walked
   * @param commands how many of those changed a skill
   * @param broken the links and names that led to a skill or a file earlier on, and no longer do
   */
  public record Result(
      @Nullable String commit,
      long commits,
      long commands,
      Map<String, Long> counts,
      List<Fate> skills,
      List<String> broken) {}

  public GitSummary(Reporter reporter) {
    this.reporter = reporter;
  }

  void walked(boolean changedSkills) {
    commits++;
    commands += changedSkills ? 1 : 0;
  }

  /** Says each thing once, however many commits it holds for. */
  void note(Finding finding) {
    if (told.add(finding.file() + " " + finding.message())) {
      reporter.reportOnOneLine(finding);
    }
  }

  void invalid(Repository.Revision at, Source source, Finding fault) {
    if (told.add(source.name + " " + fault.message())) {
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

  void written(@Nullable SkillDigest before, SkillDigest after, boolean restored) {
    Fate earlier = fates.get(after.id());
    String status = earlier == null ? "updated" : earlier.status;
    String from = earlier == null ? null : earlier.from;
    if (before == null) {
      status = restored ? "restored" : "created";
    } else if (!before.slug().equals(after.slug())) {
      formerNames.add(before.slug());
      from = requireNonNullElse(from, before.slug());
      status = "renamed";
    }
    fates.put(after.id(), new Fate(after.slug(), status, after.id(), from));
  }

  /** A skill has no folder any more. */
  void gone(Tracked skill) {
    if (!skill.owned) {
      String message = "it did not come from this repository, so it stays in the vault";
      note(Finding.note("not-deleted", message, skill.slug, null, null));
    } else if (skill.stored != null) {
      formerNames.add(skill.stored.slug());
      fates.put(skill.id, new Fate(skill.stored.slug(), "deleted", skill.id, null));
    }
  }

  void linked(Path folder, Map<Path, Boolean> now) {
    Set<Path> dead = deadPaths.computeIfAbsent(folder, same -> new TreeSet<>());
    Map<Path, Boolean> before = requireNonNullElse(paths.put(folder, now), Map.of());
    before.keySet().stream().filter(before::get).forEach(dead::add);
    dead.removeIf(path -> now.getOrDefault(path, true));
  }

  void findBroken(CommitTree tree) throws IOException {
    NameTable<SkillFolder> names = FolderNames.of(tree.folders().values());
    formerNames.removeIf(names::knows);
    broken.clear();
    for (SkillFolder folder : tree.folders().values()) {
      String place = tree.nameOf(folder);
      Set<Path> dead = deadPaths.getOrDefault(folder.absolute(), Set.of());
      dead.forEach(path -> broken.add(place + " -> " + FolderWalk.relative(folder.root(), path)));
      if (!folder.isReadable() || formerNames.isEmpty()) {
        continue;
      }
      for (Map.Entry<String, String> file : folder.wholeTexts().entrySet()) {
        for (Guess guess : folder.named().skillsIn(file.getValue(), file.getKey())) {
          Name name = guess.name();
          if (guess.counts(names::knows)
              && formerNames.contains(name.key())
              && (name.form() != Name.Form.PATH || dead.isEmpty())) {
            broken.add(place + "/" + file.getKey() + ":" + name.line() + " -> " + name.key());
          }
        }
      }
    }
  }

  public Result result() {
    List<Fate> skills =
        fates.values().stream()
            .sorted(Comparator.comparing(Fate::status).thenComparing(Fate::skill))
            .toList();
    return new Result(
        reached,
        commits,
        commands,
        skills.stream()
            .collect(Collectors.groupingBy(Fate::status, TreeMap::new, Collectors.counting())),
        skills,
        broken);
  }
}
