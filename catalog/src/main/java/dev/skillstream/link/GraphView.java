package dev.skillstream.link;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.api.Failure;
import dev.skillstream.api.Reading;
import dev.skillstream.query.Outline;
import dev.skillstream.query.StoredLink;
import dev.skillstream.wire.Limits;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A graph as REST and the console give it.
 *
 * @param totalSkills more than there are skill nodes, if the graph was cut to its limit
 */
public record GraphView(List<Vertex> nodes, List<Edge> edges, long totalSkills) {
  /** A skill, or a resource of the skill {@code skillId}. */
  public record Vertex(
      String id, String type, String label, @Nullable String slug, String skillId) {
    public boolean standsForSkill() {
      return id.equals(skillId);
    }
  }

  /** A link, or a named reference with its file and line. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Edge(
      String id,
      String source,
      String target,
      String kind,
      String origin,
      @Nullable String file,
      @Nullable Integer line) {}

  /** What came and went between two moments. */
  public record Difference(
      List<Vertex> addedNodes,
      List<Vertex> removedNodes,
      List<Links.View> addedLinks,
      List<Links.View> removedLinks) {}

  public static GraphView of(Graphs.Slice slice) {
    return new GraphView(
        Stream.concat(
                slice.skills().stream()
                    .sorted(Comparator.comparing(Outline::slug).thenComparing(Outline::id))
                    .map(
                        skill ->
                            new Vertex(
                                skill.id(), "skill", skill.name(), skill.slug(), skill.id())),
                slice.resources().stream()
                    .map(
                        resource ->
                            new Vertex(
                                resource.id(),
                                "resource",
                                resource.path(),
                                null,
                                resource.skillId())))
            .toList(),
        Stream.concat(
                slice.links().stream()
                    .map(
                        link ->
                            new Edge(
                                link.id(),
                                link.sourceId(),
                                link.targetId(),
                                link.kind(),
                                link.origin(),
                                null,
                                null)),
                slice.named().stream()
                    .map(
                        one ->
                            new Edge(
                                one.id(),
                                one.sourceId(),
                                one.targetSkillId(),
                                NamedLinks.NAMED,
                                NamedLinks.NAMED,
                                one.sourcePath(),
                                one.line())))
            .toList(),
        slice.totalSkills());
  }

  public static Difference between(Reading before, Reading after, Set<String> vaultIds) {
    Graphs.Slice old = new Graphs(before).of(vaultIds, Graphs.MAX_SKILLS);
    Graphs.Slice now = new Graphs(after).of(vaultIds, Graphs.MAX_SKILLS);
    long size = Math.max(old.totalSkills(), now.totalSkills());
    if (size > Graphs.MAX_SKILLS) {
      throw new Failure(
          Failure.Kind.TOO_LARGE,
          Limits.exceeded("the graph", size, Graphs.MAX_SKILLS, "skills")
              + "; query link_history instead");
    }
    List<Vertex> oldNodes = of(old).nodes;
    List<Vertex> newNodes = of(now).nodes;
    return new Difference(
        without(newNodes, oldNodes, Vertex::id),
        without(oldNodes, newNodes, Vertex::id),
        new Links(after).named(without(now.links(), old.links(), StoredLink::id)),
        new Links(before).named(without(old.links(), now.links(), StoredLink::id)));
  }

  public static <T> List<T> without(List<T> all, List<T> others, Function<T, String> id) {
    Set<String> known = others.stream().map(id).collect(Collectors.toSet());
    return all.stream().filter(item -> !known.contains(id.apply(item))).toList();
  }
}
