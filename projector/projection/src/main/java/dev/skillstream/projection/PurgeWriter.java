package dev.skillstream.projection;

import dev.skillstream.event.ContentErased;
import dev.skillstream.event.Event;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.wire.Purges;
import dev.skillstream.wire.VersionRanges;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Takes what a purge erases out of the rows. */
final class PurgeWriter {
  // A field that the current version still has is no secret, and stays readable in the history.
  private static final String KEEP_OR =
      "%1$s = CASE WHEN %1$s IN ('{}', '{ }') OR %1$s = (SELECT s.%1$s FROM skill s WHERE s.id ="
          + " skill_id) THEN %1$s ELSE ? END";
  private static final String ERASE_FIELDS =
      "UPDATE skill_version SET "
          + Stream.of(
                  "name",
                  "description",
                  "frontmatter",
                  "metadata",
                  "header",
                  "source_url",
                  "source_identifier")
              .map(KEEP_OR::formatted)
              .collect(Collectors.joining(", "))
          + " WHERE skill_id = ?";

  private PurgeWriter() {}

  static void write(Sql sql, ContentErased erased, Event event, String time) {
    String skillId = erased.getSkillId();
    if (ProposalWords.isOfADraft(event)) {
      sql.update("DELETE FROM content WHERE skill_id = ? AND hash = ?", skillId, erased.getHash());
      return;
    }
    Optional<VersionRanges.Range> versions = Purges.versions(erased);
    if (versions.isPresent()) {
      VersionEraser eraser = new VersionEraser(sql, event.getVaultId(), skillId);
      eraser.mark(versions.get());
      // The ranges of one purge are its last events, and one pass serves them all.
      if (event.getLast()) {
        eraser.eraseFields();
      }
    } else if (Purges.firstKeptVersion(erased).isPresent()) {
      sql.update(
          ERASE_FIELDS,
          Purges.TEXT,
          Purges.TEXT,
          Purges.JSON,
          Purges.JSON,
          null,
          null,
          null,
          skillId);
      sql.update(
          """
          UPDATE resource_version SET metadata = ? WHERE skill_id = ? AND metadata <> '{}' AND NOT EXISTS (
            SELECT 1 FROM skill_resource r WHERE r.id = resource_id AND r.metadata = resource_version.metadata)
          """,
          Purges.JSON,
          skillId);
      sql.update(
          "UPDATE command_source SET author = ?, subject = ? WHERE vault_id = ? AND sequence IN"
              + " (SELECT sequence FROM skill_version WHERE skill_id = ?)",
          Purges.TEXT,
          Purges.TEXT,
          event.getVaultId(),
          skillId);
    } else {
      sql.update("DELETE FROM content WHERE skill_id = ? AND hash = ?", skillId, erased.getHash());
    }
    sql.update(
        "INSERT INTO purge_log (skill_id, sequence, hash, actor, time) VALUES (?, ?, ?, ?, ?)",
        skillId,
        event.getSequence(),
        erased.getHash(),
        event.getActor(),
        time);
    // What was found in an earlier version must be gone before the files are vacuumed.
    for (String table : List.of("skill_name", "name_candidate")) {
      sql.update(
          "DELETE FROM "
              + table
              + " WHERE skill_id = ? AND version NOT IN (SELECT version FROM skill WHERE id = ?)",
          skillId,
          skillId);
    }
    if (versions.isPresent() || Purges.firstKeptVersion(erased).isPresent()) {
      eraseFormerNames(sql, skillId);
    }
    Vacuum.request(sql);
  }

  /** A lost name comes from the fields of the version before the loss, and is erased with them. */
  private static void eraseFormerNames(Sql sql, String skillId) {
    String ofErasedVersions =
        " skill_id = ? AND version - 1 IN (SELECT v.version FROM skill_version v WHERE v.skill_id ="
            + " ? AND ";
    sql.update(
        "DELETE FROM former_name WHERE is_slug = 0 AND"
            + ofErasedVersions
            + "(v.name = ? OR v.metadata = ?))",
        skillId,
        skillId,
        Purges.TEXT,
        Purges.JSON);
    sql.update(
        "UPDATE former_name SET plugin = ? WHERE" + ofErasedVersions + "v.metadata = ?)",
        Purges.TEXT,
        skillId,
        skillId,
        Purges.JSON);
  }
}
