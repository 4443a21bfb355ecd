package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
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

  /** What came and went between two moments. */
  public record Difference(
      List<Vertex> addedNodes,
      List<Vertex> removedNodes,
      List<LinkView> addedLinks,
      List<LinkView> removedLinks) {}
}
