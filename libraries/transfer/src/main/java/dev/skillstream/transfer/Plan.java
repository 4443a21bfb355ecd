package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.Siblings;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.naming.NameTable;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one collection or commit changes in a vault: the folders that differ from their skills, and
 * the commands that they go in. A mention needs its target's id, so targets go first or in the same
 * command.
 */
final class Plan {
  final Planner planner;
  private final SkillStore store;
  private final Siblings siblings;
  private final @Nullable NameTable<SkillFolder> names;
  private final @Nullable Counterparts vault;

  /** For each folder that differs, those that must not go in a later command. */
  private final Map<Source, Set<Source>> needs = new ConcurrentHashMap<>();

  private final Map<Source, CommandSize> sizes = new ConcurrentHashMap<>();

  /**
   * A folder beside its skill.
   *
   * @param write null if they are equal
   * @param needs the files without an id that it links to, by the folders that have them
   */
  record Comparison(
      Source source,
      LinkedFolder linked,
      Upload upload,
      @Nullable JointWrite write,
      Map<Source, Set<String>> needs) {}

  /**
   * Starts with no folder that differs.
   *
   * @param vault what links that leave the collection reach. It is null for a commit, which is the
   *     only truth: its links resolve as they would in an import into an empty vault
   */
  Plan(SkillStore store, Planner planner, boolean linkNames, @Nullable Counterparts vault) {
    this.store = store;
    this.vault = vault;
    this.planner = planner;
    siblings =
        new Siblings(planner.sources.values().stream().map(source -> source.folder).toList());
    names = linkNames ? planner.names() : null;
  }

  /**
   * A link to what has no id gets a stand-in if that goes {@code together}, and else stays text.
   */
  Comparison compare(Source source, Predicate<Source> together) throws IOException {
    Map<Source, Set<String>> missing = new HashMap<>();
    LinkedFolder linked = source.link(path -> neighbour(source, path, together, missing), names);
    Upload upload = new Upload(store, source, linked.texts(), vault == null);
    return new Comparison(source, linked, upload, writeOf(source, upload), missing);
  }

  private static @Nullable JointWrite writeOf(Source source, Upload upload) throws IOException {
    SkillDigest stored = source.stored();
    if (stored == null) {
      String restored = source.skill == null ? null : source.skill.id;
      return new JointWrite(upload.newSkill(source.slug, null), restored, null, null, null, null);
    }
    SkillPatch patch = upload.patch(source.isRenamed() ? source.slug : null);
    if (patch.changesNothing() && source.receipt != null) {
      ObjectNode metadata =
          FileFacts.withReceipt((ObjectNode) Json.parse(stored.item().metadata()), source.receipt);
      patch = new SkillPatch(null, null, null, null, null, null, metadata, null, null, null, null);
    }
    // The patch holds only what differs from the version that was read, so no other may come
    // between.
    return patch.changesNothing()
        ? null
        : new JointWrite(null, stored.id(), patch, null, null, stored.version());
  }

  private Linker.@Nullable Neighbour neighbour(
      Source from, Path path, Predicate<Source> together, Map<Source, Set<String>> missing) {
    Source owner =
        FolderWalk.upFrom(path)
            .flatMap(above -> Stream.ofNullable(planner.sources.get(above)))
            .findFirst()
            .orElse(null);
    if (owner != null && !owner.follows()) {
      return keptFile(owner, path);
    }
    Siblings.SkillFile place = siblings.at(path, from.folder);
    Source other = place == null ? null : planner.sources.get(place.skill().absolute());
    if (place == null || other == null) {
      return vault == null ? null : vault.neighboursOf(from.folder).at(path);
    }
    String token = other.tokenOf(place.file());
    if (token == null) {
      missing.computeIfAbsent(other, same -> new HashSet<>()).add(place.file());
      token = together.test(other) ? Siblings.standIn(other.slug, place.file()) : null;
    }
    return token == null ? null : new Linker.Neighbour(token, other.slug, place.file());
  }

  /** A skill that stays as it is keeps the links to it, even if its folder cannot be read. */
  private static Linker.@Nullable Neighbour keptFile(Source owner, Path path) {
    String written =
        path.equals(owner.path()) ? Drafts.MAIN_FILE : FolderWalk.relative(owner.path(), path);
    String file = requireNonNullElse(owner.folder.fileAt(written), written);
    String token = owner.storedTokenOf(file);
    return token == null
        ? null
        : new Linker.Neighbour(token, requireNonNull(owner.skill).slug, file);
  }

  /** Takes a folder that differs. Its content is read again when it is sent, to spare the heap. */
  void add(Comparison comparison, CommandSize size) {
    needs.put(comparison.source, new HashSet<>(comparison.needs.keySet()));
    sizes.put(comparison.source, size);
  }

  /** A slug that one skill gives up another may take, so the renames go together and first. */
  void putRenamesFirst() {
    List<Source> renamed = due().stream().filter(Source::isRenamed).toList();
    if (!renamed.isEmpty()) {
      needs.values().forEach(needed -> needed.add(renamed.get(0)));
      requireNonNull(needs.get(renamed.get(0))).addAll(renamed);
    }
  }

  /** The folders that differ, in order of their paths. */
  List<Source> due() {
    return planner.sources.values().stream()
        .filter(source -> source.follows() && needs.containsKey(source))
        .toList();
  }

  /** Folders that link in a cycle form a group, and a wave's groups need only earlier waves. */
  List<List<List<Source>>> waves() {
    return Waves.of(
        due(),
        source -> requireNonNull(needs.get(source)).stream().filter(needs::containsKey).toList());
  }

  CommandSize sizeOf(List<Source> members) {
    return members.stream().map(sizes::get).reduce(CommandSize.NONE, CommandSize::plus);
  }

  /** Packs groups into as few commands as fit the limit, in order. A larger group goes alone. */
  List<List<List<Source>>> pack(List<List<Source>> groups, CommandSize limit) {
    List<List<List<Source>>> commands = new ArrayList<>();
    CommandSize taken = CommandSize.NONE;
    for (List<Source> group : groups) {
      taken = taken.plus(sizeOf(group));
      if (commands.isEmpty() || !taken.fits(limit)) {
        commands.add(new ArrayList<>());
        taken = sizeOf(group);
      }
      commands.get(commands.size() - 1).add(group);
    }
    return commands;
  }

  /**
   * Tries groups in one command. One that is refused or too large is halved until the cause stands
   * alone, and what happens to a folder by itself is for {@code alone} to catch.
   */
  void isolate(List<List<Source>> groups, Tally.Job<List<Source>> together, Tally.Job<Source> alone)
      throws IOException {
    List<Source> members = flat(groups);
    if (members.size() == 1) {
      alone.run(members.get(0));
      return;
    }
    try {
      if (sizeOf(members).fits(CommandSize.COMMAND)) {
        together.run(members);
        return;
      }
    } catch (IOException | UncheckedIOException | Stop failure) {
      if (failure instanceof Stop stop && stop.wouldHitEverySkill()) {
        throw stop;
      }
    }
    // Skills that link in a cycle are parted last. Each then gets a second version for its links.
    List<List<Source>> parts = groups.size() > 1 ? groups : apart(members);
    isolate(parts.subList(0, parts.size() / 2), together, alone);
    isolate(parts.subList(parts.size() / 2, parts.size()), together, alone);
  }

  /** Each in a group of its own. */
  static List<List<Source>> apart(Collection<Source> members) {
    return members.stream().map(List::of).toList();
  }

  static <T> List<T> flat(List<List<T>> groups) {
    return groups.stream().flatMap(List::stream).toList();
  }
}
