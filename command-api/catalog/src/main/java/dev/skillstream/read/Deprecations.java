package dev.skillstream.read;

import dev.skillstream.frontmatter.Deprecation;
import dev.skillstream.message.DeprecationNote;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.wire.Reserved;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says which skills are deprecated, and finds what replaces them. */
public record Deprecations(Reading reading) {
  private static final int MAX_STEPS = 5;

  /** With the replacement as the skill's own text names it. It takes no look-up. */
  public static @Nullable DeprecationNote written(Skill skill) {
    Deprecation found = Deprecation.in(skill.frontmatter());
    return found == null ? null : new DeprecationNote(found.reason(), found.replacedBy(), null);
  }

  /** With the replacement as vault/slug, if the reader can read it. */
  public @Nullable DeprecationNote of(Skill skill) {
    DeprecationNote note = written(skill);
    if (note == null || note.replacedBy() == null) {
      return note;
    }
    Skill next = replacementOf(skill);
    if (next != null) {
      return new DeprecationNote(note.reason(), address(next.vaultId(), next.slug()), null);
    }
    boolean deleted =
        reading.tables().moment() == null
            && !reading
                .tables()
                .history()
                .deleted(Set.of(skill.vaultId()), note.replacedBy(), 1)
                .isEmpty();
    return deleted
        ? new DeprecationNote(note.reason(), null, address(skill.vaultId(), note.replacedBy()))
        : note;
  }

  /** As {@link #of}, for a skill that may be deleted. */
  public @Nullable DeprecationNote of(HistoryQueries.Version last) {
    Skill skill = asLastSeen(last);
    return skill == null ? null : of(skill);
  }

  /** The last of a short chain of replacements. Null if there is none that the reader can read. */
  public @Nullable Skill replacementOf(Skill skill) {
    Set<String> seen = new HashSet<>(Set.of(skill.id()));
    Skill last = null;
    for (Skill next = next(skill);
        next != null && seen.size() <= MAX_STEPS && seen.add(next.id());
        next = next(next)) {
      last = next;
    }
    return last;
  }

  /** The present, or for a deleted skill the moment of its last version before that. */
  public Reading whenLastSeen(HistoryQueries.Version last) {
    HistoryQueries.Version live =
        last.isDeletion()
            ? reading.tables().history().version(last.skillId(), last.version() - 1)
            : null;
    return live == null ? reading : reading.at(live.moment());
  }

  private String address(String vaultId, String slug) {
    return reading.caller().vault(vaultId).slug() + "/" + slug;
  }

  private @Nullable Skill asLastSeen(HistoryQueries.Version last) {
    HistoryQueries.Version live =
        last.isDeletion()
            ? reading.tables().history().version(last.skillId(), last.version() - 1)
            : last;
    return live == null ? null : reading.at(live.moment()).visible(last.skillId());
  }

  private @Nullable Skill next(Skill skill) {
    DeprecationNote note = written(skill);
    String name = note == null ? null : note.replacedBy();
    if (name == null) {
      return null;
    }
    int colon = name.indexOf(':');
    String prefix = colon < 0 ? null : name.substring(0, colon);
    String slug = name.substring(colon + 1);
    // The replacement may be in a vault that this one does not use.
    return reading.caller().vaults().values().stream()
        .filter(
            vault ->
                vault.slug().equals(prefix) && !vault.slug().equals(Reserved.PERSONAL_VAULT_SLUG))
        .flatMap(vault -> reading.tables().skills().bySlug(Set.of(vault.id()), slug).stream())
        .findAny()
        .or(
            () ->
                Optional.ofNullable(
                    new NamedQueries(reading.tables()).meaningIn(skill, slug, prefix)))
        .filter(found -> reading.caller().canRead(found.vaultId()))
        .orElse(null);
  }
}
