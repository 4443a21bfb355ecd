package dev.skillstream.link;

import dev.skillstream.message.Dependent;
import dev.skillstream.message.GraphView;
import dev.skillstream.message.NamedReference;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.LinkQueries;
import dev.skillstream.query.Moment;
import dev.skillstream.query.Outline;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.StoredLink;
import dev.skillstream.read.Reading;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Parts of the link graph. Every walk is bounded in depth and size, and visits a skill once.
 *
 * @param names null to follow links alone
 */
public record Graphs(Reading reading, @Nullable NamedQueries names) {
  private static final int MAX_NAMED = 100_000;

  /**
   * Some skills with their resources, and the links that have both ends among them.
   *
   * @param totalSkills how many there would be without the limit
   */
  public record Slice(
      List<Outline> skills,
      List<Resource> resources,
      List<StoredLink> links,
      List<NamedReference> named,
      long totalSkills) {}

  public Graphs(Reading reading) {
    this(reading, null);
  }

  public static Graphs of(Reading reading, boolean named) {
    return new Graphs(
        reading, named ? new NamedQueries(reading.tables(), reading.caller().vaultIds()) : null);
  }

  /** Whole vaults, or past the limit their most linked skills. */
  public Slice of(Set<String> vaultIds, int limit) {
    long total = reading.tables().skills().count(vaultIds);
    if (total <= limit) {
      return slice(reading.tables().skills().outlinesIn(vaultIds), total);
    }
    return slice(
        reading.tables().skills().outlines(reading.tables().links().mostLinked(vaultIds, limit)),
        total);
  }

  public Slice among(List<String> skillIds) {
    return slice(reading.tables().skills().outlines(skillIds), skillIds.size());
  }

  /** The skills within some links of one, in either direction; past the limit, the nearest. */
  public Slice around(Skill skill, int depth, int limit) {
    Set<String> ids = walk(skill, depth, true).keySet();
    return slice(
        reading.tables().skills().outlines(ids.stream().limit(limit).toList()), ids.size());
  }

  /**
   * What links to a skill, and what links to those, nearest first. For a deleted skill, what did
   * just before its deletion.
   */
  public List<Dependent> dependents(String reference, @Nullable String vault, int depth) {
    HistoryQueries.Version last =
        reading.tables().moment() == null ? reading.lastVersion(reference, vault) : null;
    if (last == null || !last.isDeletion()) {
      return dependents(reading.skill(reference, vault), depth);
    }
    Reading before = reading.at(new Moment(last.time(), last.vaultId(), last.sequence() - 1));
    return of(before, names != null).dependents(before.skill(last.skillId(), null), depth);
  }

  public List<Dependent> dependents(Skill skill, int depth) {
    Map<String, Integer> depths = walk(skill, depth, false);
    depths.remove(skill.id());
    return reading.nodes(depths.keySet()).values().stream()
        .map(
            node ->
                new Dependent(
                    node.id(),
                    node.skillSlug(),
                    node.skillName(),
                    node.vaultId(),
                    depths.getOrDefault(node.id(), 0)))
        .sorted(Comparator.comparingInt(Dependent::depth).thenComparing(Dependent::slug))
        .toList();
  }

  private Map<String, Integer> walk(Skill start, int depth, boolean bothWays) {
    LinkQueries links = reading.tables().links();
    Set<String> visible = reading.caller().vaultIds();
    Map<String, Integer> depths = new LinkedHashMap<>(Map.of(start.id(), 0));
    List<String> frontier = List.of(start.id());
    for (int step = 1;
        step <= depth && !frontier.isEmpty() && depths.size() < GraphView.MAX_SKILLS;
        step++) {
      List<String> neighbours =
          new ArrayList<>(bothWays ? links.targetsOf(frontier, visible) : List.of());
      neighbours.addAll(links.sourcesOf(frontier, visible));
      if (names != null) {
        names
            .to(frontier, NamedQueries.After.START, MAX_NAMED)
            .forEach(one -> neighbours.add(one.sourceSkillId()));
        names
            .from(bothWays ? frontier : List.of(), NamedQueries.After.START, MAX_NAMED)
            .forEach(one -> neighbours.add(one.targetSkillId()));
      }
      frontier = new ArrayList<>();
      for (String id : neighbours) {
        if (depths.putIfAbsent(id, step) == null) {
          frontier.add(id);
        }
      }
    }
    return depths;
  }

  private Slice slice(List<Outline> skills, long total) {
    Set<String> ids =
        skills.stream().map(Outline::id).collect(Collectors.toCollection(HashSet::new));
    List<Resource> resources = reading.tables().skills().resourcesOf(ids);
    List<StoredLink> links = reading.tables().links().fromAny(ids, reading.caller().vaultIds());
    List<NamedReference> named =
        names == null ? List.of() : names.from(ids, NamedQueries.After.START, MAX_NAMED);
    resources.forEach(resource -> ids.add(resource.id()));
    links.removeIf(link -> !ids.contains(link.targetId()));
    return new Slice(
        skills,
        resources,
        links,
        named.stream()
            .filter(one -> ids.contains(one.targetSkillId()) && ids.contains(one.sourceId()))
            .toList(),
        total);
  }
}
