package dev.skillstream.folder;

import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.wire.Constraints;
import dev.skillstream.wire.Reserved;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Gives each of some skills a name that is valid by the Agent Skills specification, and unique
 * among them. A skill keeps its slug unless another wants it, so that paths between siblings hold.
 */
public final class AgentNames {

  /** Claude Code keeps a folder of this name for itself, and loads no skill from it. */
  static final String CLAUDES_OWN = "synced";

  /** A skill to be named. */
  public record Candidate(String id, String vaultSlug, String slug) {}

  private AgentNames() {}

  /**
   * The names by id. The personal vault's skills always keep their slugs, and others avoid what is
   * {@code taken}.
   */
  public static Map<String, String> of(Collection<Candidate> skills, Set<String> taken) {
    Map<String, Long> wanting =
        skills.stream().collect(Collectors.groupingBy(Candidate::slug, Collectors.counting()));
    Map<String, String> names = new HashMap<>();
    skills.stream()
        .filter(skill -> !skill.slug.equals(CLAUDES_OWN))
        .filter(
            skill ->
                skill.vaultSlug.equals(Reserved.PERSONAL_VAULT_SLUG)
                    || (wanting.getOrDefault(skill.slug, 0L) == 1 && !taken.contains(skill.slug)))
        .forEach(skill -> names.put(skill.id, skill.slug));
    Set<String> used = new HashSet<>(taken);
    used.addAll(names.values());
    for (Candidate skill :
        skills.stream()
            .filter(other -> !names.containsKey(other.id))
            .sorted(Comparator.comparing(Candidate::id))
            .toList()) {
      String prefixed = skill.vaultSlug + "-" + skill.slug;
      names.put(
          skill.id,
          Constraints.isSlug(prefixed) && used.add(prefixed)
              ? prefixed
              : SkillNames.hashed(prefixed, skill.id));
    }
    return names;
  }
}
