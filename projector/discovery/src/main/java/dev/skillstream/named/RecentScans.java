package dev.skillstream.named;

import static java.util.Objects.requireNonNull;

import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Guess;
import dev.skillstream.naming.NamedTexts;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what was found in the files of the skills that were indexed last, so that an edit of
 * one file does not have the others scanned again.
 */
final class RecentScans {
  /** In names and files, each of which takes some hundred bytes. */
  private static final int KEPT = 30_000;

  // The client archive has this class and no cache library.
  private final Map<String, Scans> bySkill = new LinkedHashMap<>();
  private int weight;

  private record File(String path, String hash) {}

  /** What is found in a text also depends on {@code named}: on the skill's other paths, for one. */
  private record Scans(NamedTexts named, Map<File, List<Guess>> byFile) {
    int weight() {
      return named.paths().size() + byFile.values().stream().mapToInt(List::size).sum();
    }
  }

  List<Candidate> candidatesIn(SkillTexts texts) {
    String header = SkillTexts.headerOf(texts.skill());
    NamedTexts named = texts.named(header);
    Scans before = take(texts.skill().id());
    Map<File, List<Guess>> known =
        before != null && before.named.equals(named) ? before.byFile : Map.of();
    Map<String, File> files = new HashMap<>();
    texts
        .resources()
        .forEach(file -> files.put(file.path(), new File(file.path(), file.contentHash())));
    Map<File, List<Guess>> now = new HashMap<>();
    List<Candidate> candidates =
        Candidate.in(
            texts,
            header,
            (text, path) ->
                path.equals(Drafts.MAIN_FILE)
                    ? named.in(text, path)
                    : now.computeIfAbsent(
                        requireNonNull(files.get(path)),
                        file -> known.containsKey(file) ? known.get(file) : named.in(text, path)));
    if (!now.isEmpty()) {
      keep(texts.skill().id(), new Scans(named, now));
    }
    return candidates;
  }

  private synchronized @Nullable Scans take(String skillId) {
    Scans scans = bySkill.remove(skillId);
    weight -= scans == null ? 0 : scans.weight();
    return scans;
  }

  private synchronized void keep(String skillId, Scans scans) {
    take(skillId);
    bySkill.put(skillId, scans);
    weight += scans.weight();
    for (Iterator<Scans> oldest = bySkill.values().iterator(); weight > KEPT; oldest.remove()) {
      weight -= oldest.next().weight();
    }
  }
}
