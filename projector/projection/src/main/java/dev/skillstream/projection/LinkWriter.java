package dev.skillstream.projection;

import dev.skillstream.event.Event;
import dev.skillstream.tables.Eras;
import dev.skillstream.tables.Sql;
import dev.skillstream.value.BrokenMention;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of links, their history and broken mentions, held back and written in batches. */
final class LinkWriter {
  private static final String END =
      "INSERT INTO ended_link (source_skill_id, era, ended_at, sequence, event_index, link_index,"
          + " vault_id, target_skill_id, created_at) SELECT source_skill_id, "
          + Eras.of("created_at", "ended_at")
          + ", ended_at, ?, ?, ?, vault_id, ?, created_at FROM ";
  private static final String END_IN_BATCH =
      END + "(SELECT ? AS ended_at, ? AS source_skill_id, ? AS vault_id, ? AS created_at) link";
  private static final String END_IN_TABLE =
      END + "(SELECT ? AS ended_at) moment, skill_link WHERE source_skill_id = ? AND id = ?";

  private final Sql sql;
  private final Map<String, @Nullable Object[]> added = new LinkedHashMap<>();
  private final Map<String, @Nullable Object[]> removed = new LinkedHashMap<>();
  private final List<@Nullable Object[]> endedInBatch = new ArrayList<>();
  private final List<@Nullable Object[]> endedInTable = new ArrayList<>();
  private final List<@Nullable Object[]> changes = new ArrayList<>();
  private final Map<String, @Nullable Object[]> broken = new LinkedHashMap<>();
  private final List<@Nullable Object[]> mended = new ArrayList<>();

  LinkWriter(Sql sql) {
    this.sql = sql;
  }

  void apply(Event event, String time) {
    if (event.getBody() instanceof LinkDelta delta) {
      Node source = delta.getSource();
      int index = 0;
      for (Link link : delta.getRemoved()) {
        remove(event, index, time, source, link);
        record(event, index++, time, "removed", delta, link);
      }
      for (Link link : delta.getAdded()) {
        record(event, index++, time, "added", delta, link);
        Node target = link.getTarget();
        added.put(
            source.getSkillId() + link.getId(),
            new @Nullable Object[] {
              source.getSkillId(),
              link.getId(),
              event.getVaultId(),
              source.getType(),
              source.getId(),
              target.getType(),
              target.getId(),
              target.getSkillId(),
              target.getVaultId(),
              link.getKind(),
              link.getOrigin(),
              link.getNote(),
              time
            });
      }
    } else if (event.getBody() instanceof BrokenMention mention) {
      Node source = mention.getSource();
      Node target = mention.getTarget();
      mended.add(new Object[] {source.getSkillId(), source.getId(), target.getId()});
      broken.remove(source.getId() + target.getId());
      if (mention.getCount() > 0) {
        broken.put(
            source.getId() + target.getId(),
            new Object[] {
              source.getSkillId(),
              source.getId(),
              target.getId(),
              event.getVaultId(),
              target.getType(),
              target.getSkillId(),
              mention.getCount(),
              time
            });
      }
    }
  }

  private void remove(Event event, int index, String time, Node source, Link link) {
    String skillId = source.getSkillId();
    // A link that came and went within the batch never reaches the table.
    @Nullable Object[] recent = added.remove(skillId + link.getId());
    boolean first =
        removed.put(skillId + link.getId(), new Object[] {skillId, link.getId()}) == null;

    String targetId = link.getTarget().getSkillId();
    if (recent != null) {
      endedInBatch.add(
          new @Nullable Object[] {
            event.getSequence(),
            event.getIndex(),
            index,
            targetId,
            time,
            skillId,
            event.getVaultId(),
            recent[recent.length - 1]
          });
    } else if (first) {
      endedInTable.add(
          new Object[] {
            event.getSequence(), event.getIndex(), index, targetId, time, skillId, link.getId()
          });
    }
  }

  void flush() {
    sql.batch(END_IN_BATCH, endedInBatch);
    sql.batch(END_IN_TABLE, endedInTable);
    sql.batch("DELETE FROM skill_link WHERE source_skill_id = ? AND id = ?", removed.values());
    // Format 1 could use an id twice. The later link wins, however commands fall into batches.
    sql.batch(
        """
        INSERT INTO skill_link (source_skill_id, id, vault_id, source_type, source_id,
          target_type, target_id, target_skill_id, target_vault_id, kind, origin, note,
          created_at)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (source_skill_id, id) DO UPDATE SET
          source_type = excluded.source_type, source_id = excluded.source_id,
          target_type = excluded.target_type, target_id = excluded.target_id,
          target_skill_id = excluded.target_skill_id, target_vault_id = excluded.target_vault_id,
          kind = excluded.kind, note = excluded.note, created_at = excluded.created_at
        """,
        added.values());
    sql.batch(
        "INSERT INTO link_change (vault_id, sequence, event_index, link_index, time, action, cause,"
            + " link_id, source_type, source_id, source_skill_id, target_type, target_id,"
            + " target_skill_id, target_vault_id, kind, origin, note) VALUES (?, ?, ?, ?, ?, ?, ?,"
            + " ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        changes);
    sql.batch(
        "DELETE FROM broken_mention WHERE source_skill_id = ? AND source_id = ? AND target_id = ?",
        mended);
    sql.batch(
        "INSERT INTO broken_mention (source_skill_id, source_id, target_id, vault_id, target_type,"
            + " target_skill_id, mentions, since) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        broken.values());
  }

  private void record(
      Event event, int index, String time, String action, LinkDelta delta, Link link) {
    Node source = delta.getSource();
    Node target = link.getTarget();
    changes.add(
        new @Nullable Object[] {
          event.getVaultId(),
          event.getSequence(),
          event.getIndex(),
          index,
          time,
          action,
          delta.getCause(),
          link.getId(),
          source.getType(),
          source.getId(),
          source.getSkillId(),
          target.getType(),
          target.getId(),
          target.getSkillId(),
          target.getVaultId(),
          link.getKind(),
          link.getOrigin(),
          link.getNote()
        });
  }
}
