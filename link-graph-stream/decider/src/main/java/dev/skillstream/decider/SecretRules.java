package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.Command;
import dev.skillstream.command.LinkForwarded;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.screening.CommandScreen;
import dev.skillstream.screening.Disclosure;
import dev.skillstream.screening.HeldSkill;
import dev.skillstream.state.VaultState;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.VaultSetting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Warns of the secrets and the hidden text that a command brings, or refuses them. */
record SecretRules(PendingDecision pending, GivenContent content) {
  /** Runs once the skills' edits are collected, which has put their content within its limits. */
  void decide() {
    List<Object> changes = pending.command.getChanges();
    if (!pending.problems.isEmpty() || !mayBringSomething(pending.command)) {
      return;
    }
    for (Disclosure found : CommandScreen.of(changes, content::assembled, this::held)) {
      if (pending.state.setting(VaultSetting.SECRETS).equals(VaultSetting.REFUSE)) {
        pending.problems.about(found.position());
        pending.problems.add(found.refusal());
      } else {
        pending.warn(
            found.sighting().code(),
            found.warning(),
            found.skillPosition() < 0 ? null : pending.reported(found.skillPosition()));
      }
    }
    pending.problems.about(-1);
  }

  /**
   * A link is stored in its source's vault, which judges it once it is forwarded there. The other
   * forwarded changes, and the store's own repairs, carry only what is stored already.
   */
  private static boolean mayBringSomething(Command command) {
    Object first = command.getChanges().get(0);
    return command.getForwardedFrom() != null
        ? first instanceof LinkForwarded
        : !ManualLinkRules.crossesVaults(first, command)
            && !command.getActor().equals(Reserved.SYSTEM_ACTOR);
  }

  private @Nullable HeldSkill held(String nodeId) {
    VaultState state = pending.state;
    ResourceWritten named = state.resource(nodeId);
    SkillWritten skill = state.skill(named == null ? nodeId : named.getSkillId());
    if (skill == null) {
      return null;
    }
    List<@Nullable String> fields =
        new ArrayList<>(
            Arrays.asList(
                skill.getName(),
                skill.getDescription(),
                skill.getHeader(),
                skill.getMetadata(),
                skill.getSourceUrl(),
                skill.getSourceIdentifier()));
    Set<String> hashes = new HashSet<>(Set.of(skill.getMarkdown().getHash()));
    Map<String, String> paths = state.paths(skill.getSkillId());
    for (String id : paths.keySet()) {
      ResourceWritten file = requireNonNull(state.resource(id));
      fields.add(file.getMetadata());
      hashes.add(file.getContent().getHash());
    }
    return new HeldSkill(
        skill.getSkillId(), skill.getSlug(), skill.getFrontmatter(), fields, paths, hashes);
  }
}
