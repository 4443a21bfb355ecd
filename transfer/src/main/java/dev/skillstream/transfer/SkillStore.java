package dev.skillstream.transfer;

import dev.skillstream.folder.StoredSkill;
import dev.skillstream.message.Effect;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.SkillView;
import dev.skillstream.terminal.Stop;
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

  /** By slug, without its files' content; null if the vault has none such. */
  @Nullable SkillView find(String vault, String slug);

  default StoredSkill stored(SkillView skill) {
    return StoredSkills.of(skill, resource -> bytes(skill, resource.id()));
  }

  /** In one command. Returns the skills' ids. */
  List<String> writeTogether(String vault, List<JointWrite> writes);

  /** A resource, as that version of the skill has it. */
  byte[] bytes(SkillView skill, String resourceId);

  SkillView create(NewSkill skill);

  Effect tryCreate(NewSkill skill);

  /** With a {@code version}, it is refused unless the skill is still at that one. */
  SkillView update(String id, SkillPatch patch, @Nullable Integer version);

  Effect tryUpdate(String id, SkillPatch patch, @Nullable Integer version);

  Effect delete(String id, boolean dryRun);
}
