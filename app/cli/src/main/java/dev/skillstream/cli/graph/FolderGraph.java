package dev.skillstream.cli.graph;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.GraphView;
import dev.skillstream.message.LinkView;
import dev.skillstream.review.Reference;
import dev.skillstream.review.SkillCollection;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The graph of a collection on the disk: its skills, and the links and names between them. */
final class FolderGraph {
  private FolderGraph() {}

  static GraphView of(Path root, boolean named) throws IOException {
    SkillCollection collection =
        SkillCollection.read(
            root, FolderWalk.skillsUnder(root, new ArrayList<>()), new ArrayList<>());
    List<GraphView.Vertex> nodes = new ArrayList<>();
    List<GraphView.Edge> edges = new ArrayList<>();
    for (Map.Entry<String, SkillFolder> skill : collection.skills().entrySet()) {
      String place = skill.getKey();
      if (skill.getValue().isReadable()) {
        nodes.add(
            new GraphView.Vertex(
                place, "skill", skill.getValue().name(), skill.getValue().slug(), place));
      }
      for (Reference reference : Reference.of(collection, place)) {
        String id = place + "/" + reference.file() + ":" + reference.start();
        boolean link = reference.kind() == Reference.Kind.LINK;
        if (!reference.targetPlace().equals(place) && (link || named)) {
          edges.add(
              link
                  ? new GraphView.Edge(
                      id,
                      place,
                      reference.targetPlace(),
                      Reserved.MENTION_KIND,
                      Reserved.MENTION_ORIGIN,
                      null,
                      null)
                  : new GraphView.Edge(
                      id,
                      place,
                      reference.targetPlace(),
                      LinkView.NAMED,
                      LinkView.NAMED,
                      reference.file(),
                      reference.line()));
        }
      }
    }
    return new GraphView(nodes, edges, nodes.size());
  }
}
