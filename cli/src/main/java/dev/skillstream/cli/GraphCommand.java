package dev.skillstream.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Trees;
import dev.skillstream.terminal.Stop;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the link graph for other tools. */
final class GraphCommand {
  private GraphCommand() {}

  /** The forms that a graph is printed in. */
  enum Format {
    JSON,
    DOT,
    GRAPHML
  }

  @Command(
      name = "graph",
      description = "Print the graph of your vaults or around a skill, or how it changed.",
      footer = {
        "  skillstream graph --vault acme --format dot | dot -Tsvg > graph.svg",
        "  skillstream graph review --depth 1",
        "  skillstream graph --from 1w --to now"
      })
  static void graph(
      @Parameters(paramLabel = "SKILL", arity = "0..1") @Nullable String skill,
      @Option(
              names = "--depth",
              paramLabel = "N",
              description = "With SKILL: how many links away. Default: 2.")
          @Nullable Integer depth,
      @Option(names = "--vault", paramLabel = "VAULT", description = ReadCommands.ONE_VAULT)
          @Nullable String vault,
      @Option(names = "--at", paramLabel = "TIME", description = ReadCommands.AT)
          @Nullable String at,
      @Option(
              names = "--format",
              paramLabel = "FORMAT",
              defaultValue = "json",
              description = "json, dot or graphml.")
          Format format,
      @Option(
              names = "--from",
              paramLabel = "TIME",
              description = "Print what came and went since then.")
          @Nullable String from,
      @Option(
              names = "--to",
              paramLabel = "TIME",
              description = "With --from: until then. Default: now.")
          @Nullable String to,
      @Mixin Session session)
      throws IOException {
    if (from == null ? to != null : skill != null || at != null || format != Format.JSON) {
      throw Stop.usage("--from and --to compare whole vaults, and take no SKILL, --at or --format");
    } else if (from != null) {
      difference(
          session,
          session
              .api()
              .get(
                  Address.of("graph", "diff")
                      .with("vault", vault)
                      .with("from", session.time("--from", from))
                      .with("to", session.time("--to", to))));
      return;
    }
    Address address =
        skill == null
            ? Address.of("graph").with("vault", vault)
            : Address.skill(skill, vault).then("graph").with("depth", depth);
    JsonNode graph = session.api().get(address.with("at", session.time("--at", at)));
    long shown =
        graph
            .path("nodes")
            .valueStream()
            .filter(node -> node.path("type").asText().equals("skill"))
            .count();
    if (shown < graph.path("totalSkills").asLong()) {
      session.terminal.remark(
          "warning",
          "this is "
              + shown
              + " of "
              + graph.path("totalSkills").asLong()
              + " skills; `replay --into` gives them all");
    }
    session.terminal.print(
        switch (format) {
          case JSON -> Trees.text(graph) + "\n";
          case DOT -> dot(graph);
          case GRAPHML -> graphMl(graph);
        });
  }

  private static void difference(Session session, JsonNode difference) {
    session.show(
        difference,
        () ->
            Stream.of("removed", "added")
                .forEach(
                    side -> {
                      String sign = side.equals("added") ? "+ " : "- ";
                      difference
                          .path(side + "Nodes")
                          .forEach(
                              node ->
                                  session.terminal.say(
                                      sign
                                          + node.path("type").asText()
                                          + " "
                                          + node.path("slug").asText(node.path("label").asText())));
                      difference
                          .path(side + "Links")
                          .forEach(
                              link -> session.terminal.say(sign + "link " + Session.link(link)));
                    }));
  }

  private static String dot(JsonNode graph) {
    UnaryOperator<String> quoted =
        text -> "\"" + text.replaceAll("[\\\\\"]", "\\\\$0").replace("&", "&amp;") + "\"";
    StringBuilder dot = new StringBuilder("digraph skills {\n");
    graph
        .path("nodes")
        .forEach(
            node ->
                dot.append(
                    String.format(
                        "  %s [label=%s, shape=%s];\n",
                        quoted.apply(node.path("id").asText()),
                        quoted.apply(node.path("label").asText()),
                        node.path("type").asText().equals("skill") ? "box" : "note")));
    graph
        .path("edges")
        .forEach(
            edge ->
                dot.append(
                    String.format(
                        "  %s -> %s%s;\n",
                        quoted.apply(edge.path("source").asText()),
                        quoted.apply(edge.path("target").asText()),
                        edge.path("origin").asText().equals(Reserved.MANUAL_ORIGIN)
                            ? " [style=dashed, label="
                                + quoted.apply(edge.path("kind").asText())
                                + "]"
                            : "")));
    return dot.append("}\n").toString();
  }

  private static String graphMl(JsonNode graph) {
    StringBuilder xml =
        new StringBuilder(
            """
            <?xml version="1.0" encoding="UTF-8"?>
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
            """);
    Map<String, List<String>> fields =
        new TreeMap<>(
            Map.of("node", List.of("label", "type", "skillId"), "edge", List.of("kind", "origin")));
    fields.forEach(
        (element, names) ->
            names.forEach(
                name ->
                    xml.append(
                        String.format(
                            "  <key id=\"%1$s\" for=\"%2$s\" attr.name=\"%1$s\""
                                + " attr.type=\"string\"/>\n",
                            name, element))));
    xml.append("  <graph edgedefault=\"directed\">\n");
    for (String element : List.of("node", "edge")) {
      for (JsonNode item : graph.path(element + "s")) {
        xml.append("    <").append(element);
        Stream.of("id", "source", "target")
            .filter(item::has)
            .forEach(
                name ->
                    xml.append(' ')
                        .append(name)
                        .append("=\"")
                        .append(escaped(item.path(name)))
                        .append('"'));
        xml.append('>');
        requireNonNull(fields.get(element))
            .forEach(
                name ->
                    xml.append("<data key=\"")
                        .append(name)
                        .append("\">")
                        .append(escaped(item.path(name)))
                        .append("</data>"));
        xml.append("</").append(element).append(">\n");
      }
    }
    return xml.append("  </graph>\n</graphml>\n").toString();
  }

  private static String escaped(JsonNode text) {
    return StringEscapeUtils.escapeXml10(text.asText());
  }
}
