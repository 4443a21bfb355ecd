package dev.skillstream.stored;

import dev.skillstream.folder.StoredSkill;
import dev.skillstream.message.Impact;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillView;
import dev.skillstream.report.Stop;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A store's skills as one caller may read and write them, in this process or over HTTP. A refusal
 * is thrown as a {@link Stop}.
 */
public interface SkillStore {
  List<SkillView.Listed> list(String vault, @Nullable Instant at);

  SkillView get(String id, @Nullable Instant at, boolean content);

  /** As that version left it, with its texts. The skill may have been deleted since. */
  SkillView version(String id, int version);

  /** Whether an import has brought this commit into the vault. */
  boolean hasImported(String vault, String commit);

  /** By slug, without its files' content; null if the vault has none such. */
  @Nullable SkillView find(String vault, String slug);

  default StoredSkill stored(SkillView skill) {
    return StoredSkills.of(skill, resource -> bytes(skill, resource.id()));
  }

  List<SkillDigest> digests(String vault);

  /** In one command. Returns the skills that exist afterwards; none for a dry run. */
  List<SkillDigest> writeTogether(String vault, ImportMessages.Import writes, boolean dryRun);

  /** The references to a skill, which may be deleted, and those that led to it and are broken. */
  Impact impactOf(String id);

  /** A resource, as that version of the skill has it. */
  byte[] bytes(SkillView skill, String resourceId);
}
