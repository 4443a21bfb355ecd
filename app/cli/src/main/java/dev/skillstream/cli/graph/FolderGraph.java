package dev.skillstream.cli.graph;

import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.GraphView;
import dev.skillstream.message.LinkView;
import dev.skillstream.review.Reference;
import dev.skillstream.review.SkillCollection;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The graph of a collection on the disk: its skills, the agents, commands, manifests and
 * instructions that refer to them, and the links and names between these.
 */
final class FolderGraph {
  private FolderGraph() {}

  static GraphView of(SkillCollection collection, boolean named) throws IOException {
    Map<String, GraphView.Vertex> nodes = new LinkedHashMap<>();
    Map<String, SkillFolder> skills = collection.skills();
    skills.forEach(
        (place, skill) -> {
          if (skill.isReadable()) {
            nodes.put(
                place, new GraphView.Vertex(place, "skill", skill.name(), skill.slug(), place));
          }
        });
    int total = nodes.size();
    List<GraphView.Edge> edges = new ArrayList<>();
    for (Reference reference : collection.references()) {
      String source = reference.source();
      if (nodes.containsKey(reference.target()) && (reference.link() || named)) {
        nodes.putIfAbsent(source, new GraphView.Vertex(source, "file", source, source, source));
        String id = source + "/" + reference.file() + ":" + reference.start();
        edges.add(
            reference.link()
                ? new GraphView.Edge(
                    id,
                    source,
                    reference.target(),
                    Reserved.MENTION_KIND,
                    Reserved.MENTION_ORIGIN,
                    null,
                    null)
                : new GraphView.Edge(
                    id,
                    source,
                    reference.target(),
                    LinkView.NAMED,
                    LinkView.NAMED,
                    reference.file(),
                    reference.line()));
      }
    }
    return new GraphView(List.copyOf(nodes.values()), edges, total);
  }
}
