package dev.skillstream.link;

import dev.skillstream.message.End;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.NamedNode;
import dev.skillstream.read.Reading;
import java.util.HashMap;
import java.util.Map;

/** Looks up the names of links' ends. */
public final class Ends {
  private Ends() {}

  public static End of(NamedNode node) {
    return new End(
        node.type(),
        node.id(),
        node.skillId(),
        node.vaultId(),
        node.skillSlug(),
        node.skillName(),
        node.path());
  }

  /** Names skills and resources, the deleted ones as they were last called. */
  public static Map<String, End> ofAll(Reading reading, Map<String, String> skillIdsById) {
    Map<String, End> ends = new HashMap<>();
    reading.nodes(skillIdsById.keySet()).forEach((id, node) -> ends.put(id, of(node)));
    HistoryQueries history = reading.tables().history();
    skillIdsById.forEach(
        (id, skillId) -> {
          HistoryQueries.Version last = ends.containsKey(id) ? null : history.latest(skillId);
          if (last != null && reading.caller().canRead(last.vaultId())) {
            boolean skill = id.equals(skillId);
            ends.put(
                id,
                new End(
                    skill ? "skill" : "resource",
                    id,
                    skillId,
                    last.vaultId(),
                    last.slug(),
                    last.name(),
                    skill ? null : history.lastPath(id)));
          }
        });
    return ends;
  }
}
