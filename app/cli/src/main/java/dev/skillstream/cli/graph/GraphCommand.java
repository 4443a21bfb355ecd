package dev.skillstream.cli.graph;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.NamedOption;
import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.git.GitIgnores;
import dev.skillstream.message.GraphView;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.LinkView;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Codec;
import dev.skillstream.report.Stop;
import dev.skillstream.review.SkillCollection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class GraphCommand {
  private GraphCommand() {}

  /** The forms that a graph is printed in. */
  enum Format {
    TREE,
    JSON,
    DOT,
    GRAPHML,
    MERMAID,
    CSV
  }

  @Command(
      name = "graph",
      description = "Print the graph of your vaults or around a skill, or how it changed.",
      footer = {
        "  skillstream graph --vault acme --format dot | dot -Tsvg > graph.svg",
        "  skillstream graph review --depth 1",
        "  skillstream graph --folder ./skills --format mermaid",
        "  skillstream graph --from 1w --to now"
      })
  static void run(
      @Parameters(paramLabel = "SKILL", arity = "0..1") @Nullable String skill,
      @Option(
              names = "--depth",
              paramLabel = "N",
              description = "With SKILL: how many links away. Default: 2.")
          @Nullable Integer depth,
      @Option(names = "--vault", paramLabel = "VAULT", description = Help.ONE_VAULT)
          @Nullable String vault,
      @Option(names = "--at", paramLabel = "TIME", description = Help.AT) @Nullable String at,
      @Option(
              names = "--format",
              paramLabel = "FORMAT",
              description =
                  "tree, json, dot, graphml, mermaid, or csv for the weighted graph from skill to"
                      + " skill. Default: tree on a terminal, else json.")
          @Nullable Format format,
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
      @Option(
              names = "--folder",
              paramLabel = "DIR",
              description =
                  "Draw the skills in DIR, with their named references, and use no server.")
          @Nullable Path folder,
      @Mixin NamedOption named,
      @Mixin Session session)
      throws IOException {
    if (depth != null && skill == null) {
      throw Stop.usage("--depth goes with a SKILL");
    } else if (session.json && format != null && format != Format.JSON) {
      throw Stop.usage("give --json or --format, not both");
    } else if (folder != null
        && Stream.of(skill, depth, vault, at, from, to).anyMatch(Objects::nonNull)) {
      throw Stop.usage("--folder draws all of DIR as it is, and takes no SKILL, --vault or time");
    } else if (folder != null) {
      print(
          session,
          FolderGraph.of(
              new SkillCollection(
                  folder,
                  new GitIgnores(
                      session.terminal.environment(), session.terminal::reportOnOneLine)),
              !Objects.equals(named.given, false)),
          format,
          null);
      return;
    } else if (from == null
        ? to != null
        : skill != null || at != null || (format != null && format != Format.JSON)) {
      throw Stop.usage("--from and --to compare whole vaults, and take no SKILL, --at or --format");
    } else if (from != null) {
      difference(
          session,
          session
              .api()
              .get(
                  Address.of("graph", "diff")
                      .with(
                          new LinkMessages.GraphDiffQuery(
                              vault,
                              requireNonNull(session.moment("--from", from, vault, null)),
                              session.moment("--to", to, vault, null),
                              named.wanted(session))),
                  GraphView.Difference.class));
      return;
    }
    Instant time = session.moment("--at", at, vault, skill);
    // No script can rely on a csv without named references, so there they are the default.
    Boolean withNames =
        (format == Format.CSV && named.given == null) ? Boolean.TRUE : named.wanted(session);
    GraphView graph =
        session
            .api()
            .get(
                skill == null
                    ? Address.of("graph")
                        .with(new LinkMessages.GraphQuery(vault, time, null, withNames))
                    : Address.skill(skill, vault)
                        .then("graph")
                        .with(new LinkMessages.WalkQuery(null, time, depth, withNames)),
                GraphView.class);
    long shown = graph.nodes().stream().filter(GraphView.Vertex::standsForSkill).count();
    if (shown < graph.totalSkills()) {
      session.terminal.remark(
          "warning",
          "this is "
              + shown
              + " of "
              + graph.totalSkills()
              + " skills; `replay --into` gives them all");
    }
    print(session, graph, format, skill);
  }

  private static void print(
      Session session, GraphView graph, @Nullable Format format, @Nullable String skill) {
    session.terminal.print(
        switch (requireNonNullElse(
            format, session.terminal.interactive() && !session.json ? Format.TREE : Format.JSON)) {
          case JSON -> Codec.text(graph) + "\n";
          case TREE ->
              new GraphTree(graph)
                  .draw(skill == null ? null : skill.substring(skill.indexOf('/') + 1));
          case MERMAID -> GraphFiles.mermaid(graph);
          case CSV -> GraphFiles.csv(graph);
          case DOT -> GraphFiles.dot(graph);
          case GRAPHML -> GraphFiles.graphMl(graph);
        });
  }

  private static void difference(Session session, GraphView.Difference difference) {
    session.show(
        difference,
        () -> {
          list(session, "- ", difference.removedNodes(), difference.removedLinks());
          list(session, "+ ", difference.addedNodes(), difference.addedLinks());
        });
  }

  private static void list(
      Session session, String sign, List<GraphView.Vertex> nodes, List<LinkView> links) {
    nodes.forEach(
        node ->
            session.terminal.say(
                sign + node.type() + " " + requireNonNullElse(node.slug(), node.label())));
    links.forEach(link -> session.terminal.say(sign + "link " + Phrases.link(link)));
  }
}
