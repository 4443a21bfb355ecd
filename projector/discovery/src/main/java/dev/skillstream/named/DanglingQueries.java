package dev.skillstream.named;

import dev.skillstream.message.Dangling;
import dev.skillstream.naming.NameTable;
import dev.skillstream.query.Tables;
import dev.skillstream.query.UseQueries;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The names that lead nowhere, or to several skills. Of the present. Callers decide who may see
 * them.
 */
public record DanglingQueries(Tables tables) {
  private static final String COLUMNS =
      "SELECT source_skill_id, ordinal, source_slug, source_path, line, name FROM ";

  /** A place with such a name. */
  public record Row(
      String sourceSkillId,
      int ordinal,
      String sourceSlug,
      String sourcePath,
      int line,
      String name) {
    public String id() {
      return sourceSkillId + "_" + ordinal;
    }

    public Dangling view(@Nullable String nearest, boolean broken) {
      return new Dangling(sourceSkillId, sourceSlug, sourcePath, line, name, nearest, broken);
    }
  }

  /**
   * All that the vault itself lacks, as the graph topic has them, whether or not a used vault has
   * them.
   */
  public List<Row> unresolved(String vaultId, NamedQueries.After after, int limit) {
    return tables
        .sql()
        .list(
            Row.class,
            COLUMNS
                + "dangling_name WHERE vault_id = ? AND source_skill_id >= ? AND (source_skill_id,"
                + " ordinal) > (?, ?) ORDER BY source_skill_id, ordinal LIMIT ?",
            vaultId,
            after.skillId(),
            after.skillId(),
            after.ordinal(),
            limit);
  }

  /**
   * Those that lead to none of the {@code visible} vaults, each with the nearest slug. One that
   * leads to another vault is listed like any other, or the list would tell what that vault has.
   *
   * @param broken the ids of the places that once led somewhere
   */
  public List<Dangling> dangling(
      String vaultId, Set<String> visible, Set<String> broken, int limit) {
    List<Row> found =
        tables
            .sql()
            .list(
                Row.class,
                COLUMNS
                    + """
                    dangling_name d WHERE vault_id = ? AND NOT EXISTS (
                      SELECT 1 FROM cross_vault_reference r
                      WHERE r.source_skill_id = d.source_skill_id AND r.ordinal = d.ordinal AND r.target_vault_id IN (?*))
                    ORDER BY source_slug, ordinal LIMIT ?
                    """,
                vaultId,
                visible,
                limit);
    NameTable<String> names = new NameTable<>();
    if (!found.isEmpty()) {
      Stream.concat(
              Stream.of(vaultId),
              tables.uses().of(vaultId).stream()
                  .map(UseQueries.Use::usedVaultId)
                  .filter(visible::contains))
          .forEach(
              id ->
                  tables
                      .skills()
                      .forEachOutline(id, skill -> names.add(skill.id(), skill.slug(), List.of())));
    }
    return found.stream()
        .map(
            row -> {
              String key = row.name.substring(row.name.indexOf(':') + 1);
              boolean wasASkill =
                  broken.contains(row.id())
                      || !tables.history().deleted(Set.of(vaultId), key, 1).isEmpty();
              return row.view(
                  wasASkill || key.contains("/") ? null : names.nearest(key),
                  broken.contains(row.id()));
            })
        .toList();
  }

  /** The places whose name could mean several skills. */
  public List<Dangling> ambiguous(String vaultId, int limit) {
    return tables
        .sql()
        .list(
            Row.class,
            COLUMNS + "ambiguous_name WHERE vault_id = ? ORDER BY source_slug, ordinal LIMIT ?",
            vaultId,
            limit)
        .stream()
        .map(row -> row.view(null, false))
        .toList();
  }
}
