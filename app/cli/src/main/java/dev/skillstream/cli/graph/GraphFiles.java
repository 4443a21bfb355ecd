package dev.skillstream.cli.graph;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Mermaid;
import dev.skillstream.message.GraphView;
import dev.skillstream.message.LinkView;
import dev.skillstream.wire.Reserved;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;

/** A graph in the formats that other tools read. */
final class GraphFiles {
  private GraphFiles() {}

  static String dot(GraphView graph) {
    StringBuilder dot = new StringBuilder("digraph skills {\n");
    graph
        .nodes()
        .forEach(
            node ->
                dot.append(
                    String.format(
                        "  %s [label=%s, shape=%s];\n",
                        quoted(node.id()),
                        quoted(node.label()),
                        node.standsForSkill() && !node.type().equals("file") ? "box" : "note")));
    graph
        .edges()
        .forEach(
            edge ->
                dot.append(
                    String.format(
                        "  %s -> %s%s;\n",
                        quoted(edge.source()),
                        quoted(edge.target()),
                        edge.origin().equals(Reserved.MENTION_ORIGIN)
                            ? ""
                            : edge.line() != null
                                ? " [style=dotted, label="
                                    + quoted(edge.kind())
                                    + ", tooltip="
                                    + quoted(edge.file() + ":" + edge.line())
                                    + "]"
                                : " [style=dashed, label=" + quoted(edge.kind()) + "]")));
    return dot.append("}\n").toString();
  }

  /** Files count as their skill, since Mermaid draws only a few hundred edges. */
  static String mermaid(GraphView graph) {
    Mermaid picture = new Mermaid();
    graph.nodes().stream()
        .filter(GraphView.Vertex::standsForSkill)
        .forEach(node -> picture.node(node.id(), node.label()));
    for (GraphView.Edge edge : graph.betweenSkills()) {
      boolean mention = edge.origin().equals(Reserved.MENTION_ORIGIN);
      picture.edge(edge.source(), edge.target(), mention ? "" : edge.kind());
    }
    return picture.text();
  }

  /** The rows of the view skill_graph. */
  static String csv(GraphView graph) {
    Map<String, String> slugs = new HashMap<>();
    graph.nodes().forEach(node -> slugs.put(node.id(), requireNonNullElse(node.slug(), "")));
    List<String> origins = List.of(Reserved.MENTION_ORIGIN, Reserved.MANUAL_ORIGIN, LinkView.NAMED);
    Map<List<String>, int[]> counts = new TreeMap<>(Comparator.comparing(List::toString));
    for (GraphView.Edge edge : graph.betweenSkills()) {
      List<String> pair =
          List.of(slugs.get(edge.source()), slugs.get(edge.target()), edge.source(), edge.target());
      counts.computeIfAbsent(pair, same -> new int[3])[origins.indexOf(edge.origin())]++;
    }
    StringBuilder csv =
        new StringBuilder("source,target,weight,mentions,manual,named,source_id,target_id\n");
    counts.forEach(
        (pair, count) ->
            csv.append(
                Stream.of(
                        pair.get(0),
                        pair.get(1),
                        IntStream.of(count).sum(),
                        count[0],
                        count[1],
                        count[2],
                        pair.get(2),
                        pair.get(3))
                    .map(value -> field(String.valueOf(value)))
                    .collect(Collectors.joining(",", "", "\n"))));
    return csv.toString();
  }

  /** A folder's graph has paths where a vault's has ids, and a path must not start a formula. */
  private static String field(String text) {
    return StringEscapeUtils.escapeCsv(text.replaceFirst("^(?=[=+@\\t\\r-])", "'"));
  }

  static String graphMl(GraphView graph) {
    StringBuilder xml =
        new StringBuilder(
            """
            <?xml version="1.0" encoding="UTF-8"?>
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
              <key id="kind" for="edge" attr.name="kind" attr.type="string"/>
              <key id="origin" for="edge" attr.name="origin" attr.type="string"/>
              <key id="label" for="node" attr.name="label" attr.type="string"/>
              <key id="type" for="node" attr.name="type" attr.type="string"/>
              <key id="skillId" for="node" attr.name="skillId" attr.type="string"/>
            """);
    if (graph.edges().stream().anyMatch(edge -> edge.line() != null)) {
      xml.append("  <key id=\"place\" for=\"edge\" attr.name=\"place\" attr.type=\"string\"/>\n");
    }
    xml.append("  <graph edgedefault=\"directed\">\n");
    graph
        .nodes()
        .forEach(
            node ->
                xml.append(
                    "    <node id=\""
                        + escaped(node.id())
                        + "\">"
                        + data("label", node.label())
                        + data("type", node.type())
                        + data("skillId", node.skillId())
                        + "</node>\n"));
    graph
        .edges()
        .forEach(
            edge ->
                xml.append(
                    "    <edge id=\""
                        + escaped(edge.id())
                        + "\" source=\""
                        + escaped(edge.source())
                        + "\" target=\""
                        + escaped(edge.target())
                        + "\">"
                        + data("kind", edge.kind())
                        + data("origin", edge.origin())
                        + (edge.line() == null
                            ? ""
                            : data("place", edge.file() + ":" + edge.line()))
                        + "</edge>\n"));
    return xml.append("  </graph>\n</graphml>\n").toString();
  }

  private static String quoted(String text) {
    return "\"" + text.replaceAll("[\\\\\"]", "\\\\$0").replace("&", "&amp;") + "\"";
  }

  private static String data(String key, String value) {
    return "<data key=\"" + key + "\">" + escaped(value) + "</data>";
  }

  private static String escaped(String text) {
    return StringEscapeUtils.escapeXml10(text);
  }
}
