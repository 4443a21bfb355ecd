package dev.skillstream.query;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.tables.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which versions of a skill hold what. It never has more than one version's fields in memory. */
public final class SkillPast {
  /** The {@link Span#field} whose value is the hash of a text or a file. */
  public static final String CONTENT = "content";

  public static final String MAIN_FILE = "SKILL.md";

  private final Sql sql;
  private final String skillId;

  /** By the sequence of the command that made it. A deletion is no version that holds anything. */
  private final NavigableMap<Long, Integer> versions = new TreeMap<>();

  /**
   * A value that some consecutive versions have. The same value may go on in another span.
   *
   * @param file null for a field of the skill itself
   */
  public record Span(@Nullable String file, String field, String value, int first, int last) {}

  private record Fields(
      int version,
      String slug,
      String name,
      String description,
      String frontmatter,
      @Nullable String header,
      String metadata,
      @Nullable String sourceUrl,
      @Nullable String sourceIdentifier,
      String markdownHash)
      implements Sql.LargeRow {}

  private record File(long sequence, long until, String path, String hash, String metadata)
      implements Sql.LargeRow {}

  public SkillPast(Sql sql, String skillId) {
    this.sql = sql;
    this.skillId = skillId;
    record Made(long sequence, int version) {}
    sql.list(
            Made.class,
            "SELECT sequence, version FROM skill_version WHERE skill_id = ? AND action <>"
                + " 'deleted'",
            skillId)
        .forEach(made -> versions.put(made.sequence, made.version));
  }

  /** The versions that no purge was meant for. */
  public NavigableSet<Integer> unpurged() {
    NavigableSet<Integer> left = new TreeSet<>(versions.values());
    left.headSet(new PurgeQueries(sql).firstKeptVersion(skillId)).clear();
    sql.list(Long.class, "SELECT version FROM purged_version WHERE skill_id = ?", skillId)
        .forEach(version -> left.remove(version.intValue()));
    return left;
  }

  /** The skill's fields and text, and then its files. */
  public void forEach(Consumer<Span> visitor) {
    Map<String, Span> open = new HashMap<>();
    sql.scan(
        Fields.class,
        row -> {
          for (Span next : spansOf(row)) {
            Span before = open.get(next.field);
            boolean goesOn =
                before != null && before.last == next.first - 1 && before.value.equals(next.value);
            if (before != null && !goesOn) {
              visitor.accept(before);
            }
            open.put(
                next.field,
                before != null && goesOn
                    ? new Span(next.file, next.field, next.value, before.first, next.last)
                    : next);
          }
          return true;
        },
        """
        SELECT version, slug, name, description, frontmatter, header, metadata, source_url,
               source_identifier, markdown_hash
        FROM skill_version WHERE skill_id = ? AND action <> 'deleted' ORDER BY version
        """,
        skillId);
    new TreeMap<>(open).values().forEach(visitor);
    forEachOfFiles(visitor);
  }

  /** The path, the content and the metadata of each file. */
  public void forEachOfFiles(Consumer<Span> visitor) {
    sql.scan(
        File.class,
        row -> {
          NavigableMap<Long, Integer> holders =
              versions.subMap(row.sequence, true, row.until, false);
          if (!holders.isEmpty()) {
            int first = holders.firstEntry().getValue();
            int last = holders.lastEntry().getValue();
            visitor.accept(new Span(row.path, "path", row.path, first, last));
            visitor.accept(new Span(row.path, CONTENT, row.hash, first, last));
            visitor.accept(new Span(row.path, "metadata", row.metadata, first, last));
          }
          return true;
        },
        """
        SELECT r.sequence,
               (SELECT COALESCE(MIN(n.sequence), ?) FROM resource_version n
                WHERE n.resource_id = r.resource_id AND n.sequence > r.sequence),
               r.path, r.content_hash, r.metadata
        FROM resource_version r WHERE r.skill_id = ? AND r.action <> 'removed' ORDER BY r.sequence, r.path
        """,
        Long.MAX_VALUE,
        skillId);
  }

  private static List<Span> spansOf(Fields row) {
    List<Span> spans = new ArrayList<>();
    spans.add(new Span(MAIN_FILE, CONTENT, row.markdownHash, row.version, row.version));
    Map.of(
            "slug", row.slug,
            "name", row.name,
            "description", row.description,
            "frontmatter", row.frontmatter,
            "header", requireNonNullElse(row.header, ""),
            "metadata", row.metadata,
            "sourceUrl", requireNonNullElse(row.sourceUrl, ""),
            "sourceIdentifier", requireNonNullElse(row.sourceIdentifier, ""))
        .forEach(
            (field, value) -> spans.add(new Span(null, field, value, row.version, row.version)));
    return spans;
  }
}
