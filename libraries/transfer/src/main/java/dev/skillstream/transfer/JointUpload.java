package dev.skillstream.transfer;

import dev.skillstream.folder.Siblings;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.stored.SkillStore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One command that makes several skills equal to their folders. A link to what the same command
 * creates goes by a stand-in.
 */
final class JointUpload {
  private final List<JointWrite> writes = new ArrayList<>();

  /** The members with a link that stays text, since its target comes in a later command. */
  final List<Source> incomplete = new ArrayList<>();

  /** The deletions come first, since they give up slugs. */
  JointUpload(List<Tracked> deleted) {
    deleted.forEach(skill -> writes.add(skill.deletion()));
  }

  JointUpload with(Plan plan, List<Source> members) throws IOException {
    Set<Source> together = Set.copyOf(members);
    Map<Source, JointWrite> changes = new LinkedHashMap<>();
    Map<Source, Set<String>> linkedTo = new HashMap<>();
    for (Source source : members) {
      Plan.Comparison comparison = plan.compare(source, together::contains);
      Optional.ofNullable(comparison.write()).ifPresent(write -> changes.put(source, write));
      comparison
          .needs()
          .forEach(
              (other, files) ->
                  linkedTo.computeIfAbsent(other, same -> new TreeSet<>()).addAll(files));
      if (!together.containsAll(comparison.needs().keySet())) {
        incomplete.add(source);
      }
    }
    changes.forEach(
        (source, write) ->
            writes.add(write.with(standIns(source, linkedTo.getOrDefault(source, Set.of())))));
    return this;
  }

  private static List<JointWrite.StandIn> standIns(Source source, Set<String> files) {
    return files.stream()
        .map(file -> new JointWrite.StandIn(Siblings.standInId(source.slug, file), file))
        .toList();
  }

  /** Returns the skills that exist afterwards, by slug; none for a dry run. */
  Map<String, SkillDigest> send(
      SkillStore store, String vault, ImportMessages.@Nullable NewCommit commit, boolean dryRun) {
    return writes.isEmpty() && commit == null
        ? Map.of()
        : store.writeTogether(vault, new ImportMessages.Import(writes, commit), dryRun).stream()
            .collect(Collectors.toMap(SkillDigest::slug, skill -> skill));
  }
}
