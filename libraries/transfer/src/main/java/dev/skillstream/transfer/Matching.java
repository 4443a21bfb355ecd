package dev.skillstream.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.Likeness;
import dev.skillstream.folder.Renames;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.Item;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Pairs the skills whose folders have changed or gone, or are not known, with the folders that have
 * changed or come. A skill stays with its folder before it follows its name or its content.
 */
final class Matching {
  private final List<Tracked> open;
  private final List<Source> came;
  private final Claims claims;
  private final Renames<Tracked, Source> renames;
  private final Map<Tracked, Likeness> contents = new HashMap<>();

  Matching(List<Tracked> open, List<Source> came, Claims claims) {
    this.open = open;
    this.came = came;
    this.claims = claims;
    renames = new Renames<>(open, came);
  }

  /** For a plain import, which knows a skill by its name. */
  Map<Source, Tracked> ofCollection(boolean followRenames) {
    adopt(claims.byName(open, came));
    return (followRenames ? byContent(renames) : renames).before();
  }

  /**
   * For a commit.
   *
   * @param leftOut the folders that were there before without being a skill, such as copies
   * @param reached whether the vault is at this commit already, so that none of its skills has gone
   */
  Map<Source, Tracked> ofCommit(Set<Path> leftOut, boolean reached) {
    renames.byKey(
        Tracked::path,
        Source::path,
        (skill, source) -> renames.hasOnePairLeft() || isAlike(skill, source));
    adopt(claims.byFolder(lost(), unpaired(Set.of()), skill -> reached || skill.edited));
    adopt(moves(leftOut));
    renames.byKey(Tracked::path, Source::path);
    adopt(byContent(new Renames<>(unpaired(), unpaired(leftOut))).after());
    renames.byKey(
        skill -> Name.keyOf(skill.folderName()),
        source -> Name.keyOf(source.folder.folderName()),
        (skill, source) ->
            leftOut.contains(source.path()) ? isAlike(skill, source) : isRewritten(skill, source));
    if (reached || came.size() == 1) {
      adopt(
          claims.byName(
              lost().stream().filter(skill -> !skill.edited).toList(), unpaired(leftOut)));
    }
    return renames.before();
  }

  /**
   * The skills that are found again in other folders. One whose folder is still there under the
   * same name goes only if another takes its place, and gives way only if it goes, as when two
   * swap.
   */
  private Map<Tracked, Source> moves(Set<Path> leftOut) {
    List<Tracked> skills = unpaired();
    List<Source> sources = unpaired(leftOut);
    Renames<Tracked, Source> found =
        byContent(
            new Renames<>(skills, sources)
                .byKey(
                    skill -> skill.source == null ? null : skill.source.ownSlug,
                    source -> source.ownSlug,
                    Matching::isAlike));
    Map<Tracked, Source> staying =
        new Renames<>(skills, sources)
            .byKey(
                Tracked::path,
                Source::path,
                (skill, source) ->
                    !source.folder.isReadable()
                        || !requireNonNull(skill.source).folder.isReadable()
                        || skill.source.ownSlug.equals(source.ownSlug))
            .after();
    Map<Tracked, Source> after = found.after();
    Map<Source, Tracked> before = found.before();
    // A skill that has been without a folder takes none from another skill.
    Set<Path> homes =
        skills.stream()
            .flatMap(skill -> Stream.ofNullable(skill.path()))
            .collect(Collectors.toSet());
    before
        .entrySet()
        .removeIf(pair -> pair.getValue().source == null && homes.contains(pair.getKey().path()));
    after.values().retainAll(before.keySet());
    for (int pairs = -1; pairs != after.size(); ) {
      pairs = after.size();
      staying.forEach(
          (skill, home) -> {
            if (after.containsKey(skill) != before.containsKey(home)) {
              before.remove(after.remove(skill));
              after.remove(before.remove(home));
            }
          });
    }
    return after;
  }

  private Renames<Tracked, Source> byContent(Renames<Tracked, Source> rest) {
    return rest.byContent(
        skill -> contents.computeIfAbsent(skill, Tracked::content),
        source -> Likeness.of(source.folder));
  }

  /** Whether a folder of the skill's folder's name is that skill, though their content differs. */
  private static boolean isRewritten(Tracked skill, Source source) {
    Item item = skill.item();
    boolean samePlace = skill.source == null && !source.name.contains("/");
    return item != null
        && skill.mayShareThePluginOf(source)
        && (samePlace || !source.folder.isReadable() || Slugs.fits(item, source));
  }

  /** A short cut that needs no download: most changes leave most of SKILL.md as it was. */
  private static boolean isAlike(Tracked skill, Source source) {
    SkillFolder before = skill.source == null ? null : skill.source.folder;
    SkillFolder after = source.folder;
    return before != null
        && before.isReadable()
        && after.isReadable()
        && (before.body().equals(after.body())
            || (before.description().equals(after.description())
                && Likeness.ofFile(before.body().getBytes(UTF_8))
                    .resembles(Likeness.ofFile(after.body().getBytes(UTF_8)))));
  }

  private void adopt(Map<Tracked, Source> pairs) {
    renames.byKey(pairs::get, source -> source);
  }

  private List<Tracked> unpaired() {
    return open.stream().filter(skill -> !renames.after().containsKey(skill)).toList();
  }

  private List<Source> unpaired(Set<Path> except) {
    return came.stream()
        .filter(source -> !renames.before().containsKey(source) && !except.contains(source.path()))
        .toList();
  }

  /** Those whose former folders are not known. */
  private List<Tracked> lost() {
    return unpaired().stream().filter(skill -> skill.source == null).toList();
  }
}
