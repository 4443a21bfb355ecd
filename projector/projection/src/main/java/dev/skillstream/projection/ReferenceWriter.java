package dev.skillstream.projection;

import dev.skillstream.graph.EdgeChange;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.GraphWords;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns records of the graph-changes topic into the rows of the history of references. */
public final class ReferenceWriter {
  private ReferenceWriter() {}

  /** Writes inside the caller's transaction. */
  public static void write(Sql sql, List<GraphChange> changes) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    Map<String, @Nullable Object[]> heads = new HashMap<>();
    for (GraphChange change : changes) {
      int first = rows.size();
      BiConsumer<String, EdgeChange> add =
          (action, edge) ->
              rows.add(
                  new @Nullable Object[] {
                    change.getVaultId(),
                    change.getSequence(),
                    change.getIndex(),
                    rows.size() - first,
                    action,
                    edge.getCause(),
                    edge.getBasis(),
                    edge.getKind(),
                    edge.getSource(),
                    edge.getSourceSkillId(),
                    edge.getSourceSlug(),
                    edge.getSourcePath(),
                    edge.getTarget(),
                    edge.getTargetSkillId(),
                    edge.getTargetSlug(),
                    edge.getTargetPath(),
                    edge.getRequired(),
                    edge.getCount(),
                    join(edge.getLines()),
                    join(edge.getForms())
                  });
      change.getRemoved().forEach(edge -> add.accept("removed", edge));
      change.getAdded().forEach(edge -> add.accept("added", edge));
      // The places of a link at any moment are known from link_change.
      change.getChanged().stream()
          .filter(edge -> edge.getBasis().equals(GraphWords.NAMED))
          .forEach(edge -> add.accept("changed", edge));
      if (change.getLast()) {
        heads.put(change.getVaultId(), new Object[] {change.getVaultId(), change.getSequence()});
      }
    }
    sql.batch(
        "INSERT INTO reference_change (vault_id, sequence, part, ordinal, action, cause, basis,"
            + " kind, source_id, source_skill_id, source_slug, source_path, target_id,"
            + " target_skill_id, target_slug, target_path, required, places, lines, forms) VALUES"
            + " (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO"
            + " NOTHING",
        rows);
    sql.batch(
        "INSERT INTO reference_head (vault_id, sequence) VALUES (?, ?) ON CONFLICT (vault_id) DO"
            + " UPDATE SET sequence = excluded.sequence",
        heads.values());
  }

  private static String join(List<?> items) {
    return items.stream().map(String::valueOf).collect(Collectors.joining(","));
  }
}
