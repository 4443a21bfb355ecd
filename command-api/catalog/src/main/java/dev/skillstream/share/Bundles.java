package dev.skillstream.share;

import dev.skillstream.folder.AgentNames;
import dev.skillstream.link.Impacts;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.Bundle.Entry;
import dev.skillstream.message.Bundle.Named;
import dev.skillstream.message.Failure;
import dev.skillstream.message.NamedReference;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.query.StoredLink;
import dev.skillstream.read.Deprecations;
import dev.skillstream.read.Reading;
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
import java.util.function.Predicate;

/** Finds all that some skills need. */
public final class Bundles {
  private static final String DEPENDS_ON = "depends_on";

  private Bundles() {}

  /** The ids are those of skills that the reader may see. */
  public static Bundle of(Reading reading, List<String> rootIds) {
    return of(reading, rootIds, id -> true, true, reading.tables().moment() == null);
  }

  /**
   * Leaves out the skills that are not {@code allowed}, and what only they need. Without {@code
   * scripts}, paths in scripts are not followed.
   */
  static Bundle of(
      Reading reading, List<String> rootIds, Predicate<String> allowed, boolean scripts) {
    return of(reading, rootIds, allowed, scripts, false);
  }

  private static Bundle of(
      Reading reading,
      List<String> rootIds,
      Predicate<String> allowed,
      boolean scripts,
      boolean withLosses) {
    NamedQueries names = new NamedQueries(reading.tables(), reading.caller().vaultIds());
    Map<String, String> reasons = new LinkedHashMap<>();
    rootIds.stream().filter(allowed).forEach(id -> reasons.put(id, ""));
    Deque<String> waiting = new ArrayDeque<>(reasons.keySet());
    List<Entry> entries = new ArrayList<>();
    Map<String, Named> named = new LinkedHashMap<>();
    while (!waiting.isEmpty()) {
      if (reasons.size() > Bundle.MAX_SKILLS) {
        throw new Failure(
            Failure.Kind.TOO_LARGE,
            Limits.exceeded(
                "the skills and what they need",
                reasons.size(),
                Bundle.MAX_SKILLS,
                "or more skills"));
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
      Map<String, Named> itsNames = new LinkedHashMap<>();
      for (NamedReference reference : names.read(skill)) {
        if (reference.required() && (scripts || Mentions.isScanned(reference.sourcePath()))) {
          needs.putIfAbsent(reference.targetSkillId(), reference.place() + " requires it");
        }
        if (!reference.staysInItsSkill() && allowed.test(reference.targetSkillId())) {
          itsNames.putIfAbsent(
              reference.targetSkillId(),
              new Named(reference.targetSlug(), reference.place(), reference.targetSkillId()));
        }
      }
      itsNames.forEach(named::putIfAbsent);
      needs.keySet().removeIf(id -> id.equals(skill.id()) || !allowed.test(id));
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
              List.copyOf(needs.keySet()),
              List.copyOf(itsNames.values()),
              withLosses ? lostBy(reading, skill) : List.of(),
              withLosses
                  && reading
                      .tables()
                      .references()
                      .needsOutside(skill.id(), reading.caller().vaultIds()),
              new Deprecations(reading).of(skill)));
    }
    named.keySet().removeAll(reasons.keySet());
    return new Bundle(entries, List.copyOf(named.values()));
  }

  private static List<Bundle.Lost> lostBy(Reading reading, Skill skill) {
    return new Impacts(reading)
        .brokenFrom(skill).stream()
            .filter(group -> !group.cause().equals("file_gone"))
            .flatMap(
                group ->
                    group.references().stream()
                        .map(
                            one ->
                                new Bundle.Lost(
                                    one.targetSkillId(),
                                    one.required(),
                                    group.what()
                                        + ", but "
                                        + one.place()
                                        + (one.required() ? " still needs it" : " still names it")
                                        + "; "
                                        + group.mend())))
            .toList();
  }

  /** The folder of each skill, by id: its slug, unless another skill wants that. */
  public static Map<String, String> folders(Bundle bundle) {
    return AgentNames.of(
        bundle.skills().stream()
            .map(skill -> new AgentNames.Candidate(skill.id(), skill.vault(), skill.slug()))
            .toList(),
        Set.of());
  }
}
