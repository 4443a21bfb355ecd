package dev.skillstream.message;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A graph as REST and the console give it.
 *
 * @param totalSkills more than there are skill nodes, if the graph was cut to its limit
 */
public record GraphView(List<Vertex> nodes, List<Edge> edges, long totalSkills) {
  public static final int MAX_DEPTH = 9;
  public static final int MAX_SKILLS = 20_000;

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

  /** The edges between two skills, with the skills as their ends: a file counts as its skill. */
  public List<Edge> betweenSkills() {
    Map<String, String> skillOf = new HashMap<>();
    nodes.forEach(node -> skillOf.put(node.id, node.skillId));
    List<Edge> between = new ArrayList<>();
    for (Edge edge : edges) {
      String source = requireNonNull(skillOf.get(edge.source));
      String target = requireNonNull(skillOf.get(edge.target));
      if (!source.equals(target)) {
        between.add(
            new Edge(edge.id, source, target, edge.kind, edge.origin, edge.file, edge.line));
      }
    }
    return between;
  }

  /** What came and went between two moments. */
  public record Difference(
      List<Vertex> addedNodes,
      List<Vertex> removedNodes,
      List<LinkView> addedLinks,
      List<LinkView> removedLinks) {}
}
