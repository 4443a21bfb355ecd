package dev.skillstream.projection;

import dev.skillstream.event.ContentErased;
import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.event.ResourceRemoved;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.event.WriteAction;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Contents;
import java.util.ArrayList;
import java.util.List;

/** The rows of skills, resources and content, with their history. */
final class SkillWriter {
  private final Sql sql;

  private final List<ContentWritten> pieces = new ArrayList<>();

  SkillWriter(Sql sql) {
    this.sql = sql;
  }

  void apply(Event event, String time) {
    Object body = event.getBody();
    if (body instanceof ContentWritten piece) {
      gather(piece);
    } else if (body instanceof ContentErased erased) {
      PurgeWriter.write(sql, erased, event, time);
    } else if (body instanceof SkillWritten skill) {
      write(skill, event, time);
    } else if (body instanceof SkillRemoved skill) {
      remove(skill, event, time);
    } else if (body instanceof ResourceWritten resource) {
      write(resource, event, time);
    } else if (body instanceof ResourceRemoved resource) {
      sql.update(
          """
          INSERT INTO resource_version (resource_id, sequence, skill_id, vault_id, time, action,
            path, kind, content_hash, size, is_binary, metadata, created_at)
          SELECT id, ?, skill_id, vault_id, ?, 'removed', path, kind, content_hash, size, is_binary,
                 metadata, created_at
          FROM skill_resource WHERE id = ?
          """,
          event.getSequence(),
          time,
          resource.getResourceId());
      sql.update("DELETE FROM skill_resource WHERE id = ?", resource.getResourceId());
    }
  }

  /** Compaction may have taken some or all chunks of erased content; then there is no row. */
  private void gather(ContentWritten piece) {
    if (!pieces.isEmpty()
        && !(pieces.get(0).getHash().equals(piece.getHash())
            && piece.getIndex() == pieces.size())) {
      pieces.clear();
    }
    if (piece.getIndex() == pieces.size()) {
      pieces.add(piece);
    }
    if (pieces.size() == piece.getCount()) {
      sql.update(
          "INSERT INTO content (skill_id, hash, bytes) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
          piece.getSkillId(),
          piece.getHash(),
          Contents.join(pieces.stream().map(ContentWritten::getData).toList()));
      pieces.clear();
    }
  }

  private void write(SkillWritten skill, Event event, String time) {
    String id = skill.getSkillId();
    String hash = skill.getMarkdown().getHash();
    // A stream of format 1 that trusted stale state could update a deleted skill, under the number
    // of its deletion. Refusing the row would stop the projector for good.
    sql.update(
        """
        INSERT INTO skill_version (skill_id, version, vault_id, sequence, time, actor, action,
          changed, slug, name, description, markdown_hash, frontmatter, header, metadata,
          source_url, source_identifier, created_by, created_at)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (skill_id, version) DO UPDATE SET
          sequence = excluded.sequence, time = excluded.time, actor = excluded.actor,
          action = excluded.action, changed = excluded.changed, slug = excluded.slug,
          name = excluded.name, description = excluded.description,
          markdown_hash = excluded.markdown_hash, frontmatter = excluded.frontmatter,
          header = excluded.header, metadata = excluded.metadata,
          source_url = excluded.source_url, source_identifier = excluded.source_identifier
        """,
        id,
        skill.getVersion(),
        event.getVaultId(),
        event.getSequence(),
        time,
        event.getActor(),
        skill.getAction(),
        String.join(",", skill.getChanged()),
        skill.getSlug(),
        skill.getName(),
        skill.getDescription(),
        hash,
        skill.getFrontmatter(),
        skill.getHeader(),
        skill.getMetadata(),
        skill.getSourceUrl(),
        skill.getSourceIdentifier(),
        skill.getCreatedBy(),
        skill.getCreatedAt());
    // Setting the slug, even to what it is, would rewrite its index.
    if (skill.getAction() == WriteAction.UPDATED && updateInPlace(skill, time)) {
      return;
    }
    sql.update(
        """
        INSERT INTO skill (id, vault_id, version, slug, name, description, markdown_hash,
          frontmatter, header, metadata, source_url, source_identifier, created_by, created_at,
          updated_at, renamed_at)
        SELECT skill_id, vault_id, version, slug, name, description, markdown_hash, frontmatter, header,
               metadata, source_url, source_identifier, created_by, created_at, time, time
        FROM skill_version WHERE skill_id = ? AND version = ?
        ON CONFLICT (id) DO UPDATE SET
          version = excluded.version, slug = excluded.slug, name = excluded.name,
          description = excluded.description, markdown_hash = excluded.markdown_hash,
          frontmatter = excluded.frontmatter, header = excluded.header, metadata = excluded.metadata,
          source_url = excluded.source_url, source_identifier = excluded.source_identifier,
          updated_at = excluded.updated_at,
          renamed_at = CASE WHEN skill.slug = excluded.slug AND skill.name = excluded.name
                            THEN skill.renamed_at ELSE excluded.renamed_at END
        """,
        id,
        skill.getVersion());
  }

  /** False if the skill has been renamed, or is not there. */
  private boolean updateInPlace(SkillWritten skill, String time) {
    return sql.update(
            """
            UPDATE skill SET version = ?, description = ?, markdown_hash = ?, frontmatter = ?, header = ?,
              metadata = ?, source_url = ?, source_identifier = ?, updated_at = ?
            WHERE id = ? AND slug = ? AND name = ?
            """,
            skill.getVersion(),
            skill.getDescription(),
            skill.getMarkdown().getHash(),
            skill.getFrontmatter(),
            skill.getHeader(),
            skill.getMetadata(),
            skill.getSourceUrl(),
            skill.getSourceIdentifier(),
            time,
            skill.getSkillId(),
            skill.getSlug(),
            skill.getName())
        == 1;
  }

  private void remove(SkillRemoved skill, Event event, String time) {
    sql.update(
        """
        INSERT INTO skill_version (skill_id, version, vault_id, sequence, time, actor, action,
          changed, slug, name, description, markdown_hash, frontmatter, header, metadata,
          source_url, source_identifier, created_by, created_at)
        SELECT id, ?, vault_id, ?, ?, ?, 'deleted', '', slug, name, description, markdown_hash,
               frontmatter, header, metadata, source_url, source_identifier, created_by, created_at
        FROM skill WHERE id = ?
        """,
        skill.getVersion(),
        event.getSequence(),
        time,
        event.getActor(),
        skill.getSkillId());
    sql.update("DELETE FROM skill WHERE id = ?", skill.getSkillId());
  }

  private void write(ResourceWritten resource, Event event, String time) {
    String id = resource.getResourceId();
    sql.update(
        """
        INSERT INTO resource_version (resource_id, sequence, skill_id, vault_id, time, action,
          path, kind, content_hash, size, is_binary, metadata, created_at)
        VALUES (?, ?, ?, ?, ?,
          CASE WHEN EXISTS (SELECT 1 FROM skill_resource WHERE id = ?) THEN 'updated' ELSE 'added' END,
          ?, ?, ?, ?, ?, ?, ?)
        """,
        id,
        event.getSequence(),
        resource.getSkillId(),
        event.getVaultId(),
        time,
        id,
        resource.getPath(),
        resource.getKind(),
        resource.getContent().getHash(),
        resource.getContent().getSize(),
        resource.getBinary(),
        resource.getMetadata(),
        resource.getCreatedAt());
    sql.update(
        """
        INSERT INTO skill_resource (id, skill_id, vault_id, path, kind, content_hash, size,
          is_binary, metadata, created_at, updated_at, renamed_at)
        SELECT resource_id, skill_id, vault_id, path, kind, content_hash, size, is_binary, metadata,
               created_at, time, time
        FROM resource_version WHERE resource_id = ? AND sequence = ?
        ON CONFLICT (id) DO UPDATE SET
          path = excluded.path, kind = excluded.kind, content_hash = excluded.content_hash,
          size = excluded.size, is_binary = excluded.is_binary, metadata = excluded.metadata,
          updated_at = excluded.updated_at,
          renamed_at = CASE WHEN skill_resource.path = excluded.path
                            THEN skill_resource.renamed_at ELSE excluded.renamed_at END
        """,
        id,
        event.getSequence());
  }
}
