package dev.skillstream.named;

import dev.skillstream.naming.NamedTexts;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Purges;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notes the names that skills lose, by a deletion or a rename. The view {@code broken_place} starts
 * from them.
 */
record FormerNames(Sql sql) {
  private static final String NAMES =
      "SELECT slug, name, metadata FROM skill_version WHERE skill_id = ? AND version = ?";
  private static final String CHANGES =
      """
      SELECT skill_id, version, sequence, time, action FROM skill_version
      WHERE vault_id = ? AND sequence > ? AND sequence <= ? AND version > 1
        AND (action = 'deleted' OR changed LIKE '%slug%' OR changed LIKE '%name%' OR changed LIKE '%metadata%')
      """;

  /** A version that may have ended a name. */
  record Loss(String skillId, int version, long sequence, String time, String action) {}

  private record Fields(String slug, String name, String metadata) implements Sql.LargeRow {
    List<String> names() {
      return Stream.concat(
              Stream.of(slug),
              name.equals(Purges.TEXT) || metadata.equals(Purges.JSON)
                  ? Stream.empty()
                  : NamedTexts.aliases(slug, name, metadata).stream())
          .toList();
    }

    String plugin() {
      return metadata.equals(Purges.JSON) ? Purges.TEXT : NamedTexts.plugin(metadata);
    }
  }

  List<Loss> between(String vaultId, long after, long upTo) {
    return sql.list(Loss.class, CHANGES, vaultId, after, upTo);
  }

  /**
   * It reads the names in the transaction that writes them, so that a purge cannot come between.
   */
  void write(String vaultId, List<Loss> losses) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (Loss loss : losses) {
      Fields before = sql.first(Fields.class, NAMES, loss.skillId, loss.version - 1);
      Fields after = sql.first(Fields.class, NAMES, loss.skillId, loss.version);
      if (before == null || after == null) {
        continue;
      }
      boolean deleted = loss.action.equals("deleted");
      String plugin = before.plugin();
      List<String> kept = deleted || !plugin.equals(after.plugin()) ? List.of() : after.names();
      for (String name : before.names()) {
        boolean isSlug = name.equals(before.slug);
        // Other vaults know a skill only by its slug, so that is lost even if it stays as another
        // name.
        if (!kept.contains(name) || (isSlug && !name.equals(after.slug))) {
          rows.add(
              new Object[] {
                loss.skillId,
                loss.version,
                name,
                vaultId,
                isSlug,
                plugin,
                loss.sequence,
                loss.time,
                deleted ? "deleted" : "renamed"
              });
        }
      }
    }
    sql.batch(
        "INSERT INTO former_name (skill_id, version, name, vault_id, is_slug, plugin, sequence,"
            + " time, cause) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
        rows);
  }
}
