package dev.skillstream.cli.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.message.GraphView;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GraphTreeTest {
  @Test
  void filesFoldIntoTheirSkillAndACycleEnds() {
    List<GraphView.Vertex> nodes =
        Stream.concat(
                Stream.of("a", "b", "c", "lone")
                    .map(id -> new GraphView.Vertex(id, "skill", id, id, id)),
                Stream.of(new GraphView.Vertex("file", "resource", "x.md", null, "b")))
            .toList();
    List<GraphView.Edge> edges =
        Stream.of(
                "c file mention", "c a depends_on", "a b mention", "b file mention", "b a mention")
            .map(edge -> edge.split(" "))
            .map(edge -> new GraphView.Edge("", edge[0], edge[1], edge[2], "", null, null))
            .toList();
    assertThat(new GraphTree(new GraphView(nodes, edges, 4)).draw(null))
        .isEqualTo(
            """
            c
            ├─ a [depends_on]
            │  └─ b …
            └─ b
               └─ a …

            Not linked: lone
            """);
  }
}
