package dev.skillstream.skill;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.Item;
import dev.skillstream.message.SkillView;
import dev.skillstream.message.VaultView;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Deprecations;
import dev.skillstream.wire.Reserved;

/** Turns rows of skills into what lists show. */
public final class Items {
  private Items() {}

  public static Item of(Skill skill, Caller caller) {
    return of(skill, VaultView.of(caller.vault(skill.vaultId())));
  }

  public static Item of(Skill skill, VaultView vault) {
    boolean isDefault = skill.vaultId().equals(Reserved.SYSTEM_VAULT);
    return new Item(
        skill.id(),
        isDefault ? null : skill.createdBy(),
        skill.slug(),
        skill.name(),
        skill.description(),
        skill.frontmatter(),
        skill.metadata(),
        isDefault,
        skill.sourceUrl(),
        skill.sourceIdentifier(),
        vault,
        skill.createdAt(),
        skill.updatedAt(),
        Deprecations.written(skill));
  }

  public static SkillView.Listed listed(Skill skill, Caller caller) {
    return new SkillView.Listed(of(skill, caller), skill.version());
  }
}
