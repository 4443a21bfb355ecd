package dev.skillstream.share;

import dev.skillstream.api.Failure;
import dev.skillstream.api.Reading;
import dev.skillstream.folder.AgentNames;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.named.NamedReference;
import dev.skillstream.query.Skill;
import dev.skillstream.query.StoredLink;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Some skills and all that they need: the closure of their mentions, their {@code depends_on} links
 * and their required named references, within the vaults that the reader may see.
 *
 * @param skills those asked for first
 * @param named what they merely name, and so does not come along
 */
public record Bundle(List<Entry> skills, List<Named> named) {
  public static final int MAX_SKILLS = 1_000;

  private static final String DEPENDS_ON = "depends_on";

  /**
   * One skill of it.
   *
   * @param at a moment at which its files are rendered as they are now
   * @param why empty for one that was asked for
   * @param needs the ids of the skills that it needs itself
   */
  public record Entry(
      String id,
      String vault,
      String slug,
      String name,
      String description,
      int version,
      String at,
      String why,
      List<String> needs) {}

  /** A skill, and the first place that names it. */
  public record Named(String slug, String place) {}

  /** The ids are those of skills that the reader may see. */
  public static Bundle of(Reading reading, List<String> rootIds) {
    NamedQueries names = new NamedQueries(reading.tables());
    Map<String, String> reasons = new LinkedHashMap<>();
    rootIds.forEach(id -> reasons.put(id, ""));
    Deque<String> waiting = new ArrayDeque<>(reasons.keySet());
    List<Entry> entries = new ArrayList<>();
    Map<String, Named> named = new LinkedHashMap<>();
    while (!waiting.isEmpty()) {
      if (reasons.size() > MAX_SKILLS) {
        throw new Failure(
            Failure.Kind.TOO_LARGE,
            Limits.exceeded(
                "the skills and what they need", reasons.size(), MAX_SKILLS, "or more skills"));
      }
      Skill skill = reading.skill(waiting.remove(), null);
      Map<String, String> needs = new TreeMap<>();
      for (StoredLink link :
          reading.tables().links().fromAny(List.of(skill.id()), reading.caller().vaultIds())) {
        boolean mention = link.origin().equals(Reserved.MENTION_ORIGIN);
        // A link into another vault outlives its target for a moment.
        if (mention
            || (link.kind().equals(DEPENDS_ON)
                && reading.tables().skills().vaultOf(link.targetSkillId()) != null)) {
          needs.putIfAbsent(
              link.targetSkillId(), skill.slug() + (mention ? " links to it" : " depends on it"));
        }
      }
      for (NamedReference reference : names.read(skill)) {
        if (reference.required()) {
          needs.putIfAbsent(reference.targetSkillId(), reference.place() + " requires it");
        }
        named.putIfAbsent(
            reference.targetSkillId(), new Named(reference.targetSlug(), reference.place()));
      }
      needs.remove(skill.id());
      needs.forEach(
          (id, why) -> {
            if (reasons.putIfAbsent(id, why) == null) {
              waiting.add(id);
            }
          });
      entries.add(
          new Entry(
              skill.id(),
              reading.caller().vault(skill.vaultId()).slug(),
              skill.slug(),
              skill.name(),
              skill.description(),
              skill.version(),
              reading.tables().moment() == null
                  ? reading.tables().skills().renderingChangedAt(skill)
                  : reading.tables().moment().time(),
              reasons.getOrDefault(skill.id(), ""),
              List.copyOf(needs.keySet())));
    }
    named.keySet().removeAll(reasons.keySet());
    return new Bundle(entries, List.copyOf(named.values()));
  }

  /** The folder of each, by id: its slug, unless another wants that or it is {@code taken}. */
  public Map<String, String> folders(Set<String> taken) {
    return AgentNames.of(
        skills.stream()
            .map(skill -> new AgentNames.Candidate(skill.id, skill.vault, skill.slug))
            .toList(),
        taken);
  }

  public List<String> ids() {
    return skills.stream().map(Entry::id).toList();
  }
}
