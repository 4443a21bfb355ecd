package dev.skillstream.naming;

import dev.skillstream.mentions.Guess;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the names in the texts of the skills that were scanned last. An edit of one file then
 * does not have the others scanned again, and where the graph stream and the index share a process,
 * only the first of them scans a new text. Thread-safe.
 */
public final class RecentScans {
  /** In names, files and lines of frontmatter, each of which takes some hundred bytes. */
  private static final int KEPT = 30_000;

  // The client archive has this class and no cache library.
  private final Map<String, Skill> bySkill = new LinkedHashMap<>();
  private int weight;

  private record Scan(String header, String hash, List<Guess> found) {
    int weight() {
      return 1 + header.length() / 100 + found.size();
    }
  }

  /** The texts of one skill. */
  public final class Skill {
    private final String id;
    private final NamedTexts named;
    private final Map<String, Scan> byPath = new HashMap<>();
    private int ownWeight;

    private Skill(String id, NamedTexts named) {
      this.id = id;
      this.named = named;
      ownWeight = 1 + named.paths().size() + named.ignored().size();
    }

    /**
     * As {@link NamedTexts#in}, for a header and the body after it.
     *
     * @param header empty for every file but SKILL.md
     * @param hash that of the body
     */
    public List<Guess> in(String path, String header, String hash, String body) {
      // The body of a purged version is empty, whatever its hash.
      if (body.isEmpty()) {
        return named.in(header, path);
      }
      Scan scan = recall(path);
      if (scan == null || !scan.hash.equals(hash) || !scan.header.equals(header)) {
        scan = new Scan(header, hash, named.in(header + body, path));
        keep(path, scan);
      }
      return scan.found;
    }

    private @Nullable Scan recall(String path) {
      synchronized (RecentScans.this) {
        return byPath.get(path);
      }
    }

    private void keep(String path, Scan scan) {
      synchronized (RecentScans.this) {
        if (equals(bySkill.get(id))) {
          Scan old = byPath.put(path, scan);
          int added = scan.weight() - (old == null ? 0 : old.weight());
          ownWeight += added;
          grow(added);
        }
      }
    }
  }

  /** What is found in a text also depends on {@code named}: on the skill's other paths, for one. */
  public synchronized Skill of(String skillId, NamedTexts named) {
    Skill known = bySkill.remove(skillId);
    Skill skill = known != null && known.named.equals(named) ? known : new Skill(skillId, named);
    bySkill.put(skillId, skill);
    grow(skill.ownWeight - (known == null ? 0 : known.ownWeight));
    return skill;
  }

  private void grow(int added) {
    weight += added;
    for (Iterator<Skill> oldest = bySkill.values().iterator(); weight > KEPT; oldest.remove()) {
      weight -= oldest.next().ownWeight;
    }
  }
}
