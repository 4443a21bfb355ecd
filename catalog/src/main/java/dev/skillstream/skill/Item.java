package dev.skillstream.skill;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.skillstream.api.Caller;
import dev.skillstream.query.Skill;
import dev.skillstream.vault.VaultView;
import dev.skillstream.wire.Reserved;
import org.jspecify.annotations.Nullable;

/** What every list shows of a skill. */
public record Item(
    String id,
    @Nullable String ownerUserId,
    String slug,
    String name,
    String description,
    @JsonRawValue String frontmatter,
    @JsonRawValue String metadata,
    boolean isDefault,
    @Nullable String sourceUrl,
    @Nullable String sourceIdentifier,
    VaultView vault,
    String createdAt,
    String updatedAt) {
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
        skill.updatedAt());
  }
}
