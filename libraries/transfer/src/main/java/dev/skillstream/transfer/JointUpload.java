package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.LinkedText;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.Siblings;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.naming.NameTable;
import dev.skillstream.stored.SkillStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The writes of one command that makes several skills equal to their folders. A mention needs its
 * target's id, so a link to what the same command creates goes by a stand-in.
 */
final class JointUpload {
  private final SkillStore store;
  private final Surroundings around;
  private final Set<Source> members;
  private final Map<Source, JointWrite> writes = new LinkedHashMap<>();
  private final Map<Source, Upload> uploads = new HashMap<>();
  private final Map<Source, Set<String>> standIns = new HashMap<>();

  /** For each member, the sources that it links to and that had no id for the link. */
  final Map<Source, Set<Source>> needs = new HashMap<>();

  /** For each member, the paths outside it that it names, and whether each led anywhere. */
  final Map<Source, Map<Path, Boolean>> paths = new HashMap<>();

  /** For each member, what could not become a mention. */
  final Map<Source, List<Finding>> findings = new HashMap<>();

  /**
   * The collection that the members belong to.
   *
   * @param sources those that are being imported, by their absolute paths
   * @param elsewhere what a folder's other links reach
   * @param names null unless named references become mentions
   * @param exact as {@link Upload#of} takes it
   */
  record Surroundings(
      Siblings siblings,
      Map<Path, Source> sources,
      Function<SkillFolder, Linker.Neighbours> elsewhere,
      @Nullable NameTable<SkillFolder> names,
      boolean exact) {}

  JointUpload(SkillStore store, Surroundings around, Collection<Source> members) {
    this.store = store;
    this.around = around;
    this.members = Set.copyOf(members);
  }

  /** Reads a member's folder. Returns its texts, with mentions. */
  Map<String, LinkedText> add(Source source) throws IOException {
    needs.put(source, new HashSet<>());
    LinkedFolder linked = source.link(path -> neighbour(source, path), around.names);
    Map<String, LinkedText> texts = linked.texts();
    List<Finding> found = new ArrayList<>(linked.findings());
    findings.put(source, found);
    paths.put(
        source,
        linked.neighbours().entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, path -> path.getValue().isPresent())));
    Upload upload = Upload.of(store, source, texts, around.exact);
    uploads.put(source, upload);
    SkillDigest stored = source.stored();
    if (stored == null) {
      writes.put(
          source,
          new JointWrite(
              upload.newSkill(source.slug, null), source.restoreId, null, null, null, null));
      return texts;
    }
    found.addAll(upload.notes());
    SkillPatch patch = upload.patch(source.isRenamed() ? source.slug : null);
    // The patch holds only what differs from the version that was read, so no other may come
    // between.
    if (!patch.changesNothing()) {
      writes.put(source, new JointWrite(null, stored.id(), patch, null, null, stored.version()));
    }
    return texts;
  }

  private Linker.@Nullable Neighbour neighbour(Source from, Path path) {
    Siblings.Place place = around.siblings.at(path, from.folder);
    Source other = place == null ? null : around.sources.get(place.skill().absolute());
    if (place == null || other == null) {
      return around.elsewhere.apply(from.folder).at(path);
    }
    String token = other.tokenOf(place.file());
    if (token == null) {
      requireNonNull(needs.get(from)).add(other);
      if (members.contains(other)) {
        standIns.computeIfAbsent(other, same -> new TreeSet<>()).add(place.file());
        token = Siblings.standIn(other.slug, place.file());
      }
    }
    return token == null ? null : new Linker.Neighbour(token, other.slug, place.file());
  }

  /** Whether a member differs from its stored skill. */
  boolean changes(Source source) {
    return writes.containsKey(source);
  }

  /** Whether one of a member's links stays text, since its target comes in a later command. */
  boolean isIncomplete(Source source) {
    return !members.containsAll(needs.getOrDefault(source, Set.of()));
  }

  /** How many things without an id the members link to. Each takes a change of the command. */
  int standIns() {
    return standIns.values().stream().mapToInt(Set::size).sum();
  }

  List<JointWrite> writes() {
    return writes.entrySet().stream()
        .map(
            write ->
                write
                    .getValue()
                    .with(
                        standIns.getOrDefault(write.getKey(), Set.of()).stream()
                            .map(
                                file ->
                                    new JointWrite.StandIn(
                                        Siblings.standInId(write.getKey().slug, file), file))
                            .toList()))
        .toList();
  }

  /** Sends, and words a lone member's rejection with the line numbers of its files on disk. */
  <T> T located(Supplier<T> send) {
    return uploads.size() == 1 ? uploads.values().iterator().next().located(send) : send.get();
  }
}
