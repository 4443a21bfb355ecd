package dev.skillstream.message;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One skill's part in a command that writes several: a {@code create}, or an {@code update} or
 * {@code delete} of the skill {@code id}. A {@code create} with an {@code id} restores that deleted
 * skill, and its files keep the ids that their paths had.
 *
 * @param standIns the UUIDs by which the command's texts mention what this part creates
 */
public record JointWrite(
    @Nullable NewSkill create,
    @Nullable @Uuid String id,
    @Nullable SkillPatch update,
    @Nullable List<StandIn> standIns,
    @Nullable Boolean delete,
    @Nullable @Range Integer expectedVersion) {
  /** {@code path} is that of a new resource, or SKILL.md for a new skill. */
  public record StandIn(@Uuid String id, String path) {}

  public JointWrite with(List<StandIn> others) {
    return new JointWrite(create, id, update, others, delete, expectedVersion);
  }
}
