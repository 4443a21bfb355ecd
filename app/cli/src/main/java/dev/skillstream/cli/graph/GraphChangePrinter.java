package dev.skillstream.cli.graph;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.remote.Codec;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints changes to the graph: as the server sent them, or a line for each skill and edge. */
record GraphChangePrinter(Session session) implements FeedFollower.Printer {
  private record Change(
      String time, long sequence, List<Node> nodes, List<Edge> added, List<Edge> removed) {}

  private record Node(
      String action, String slug, @Nullable String path, @Nullable String previousSlug) {}

  private record Edge(
      String sourceSlug,
      @Nullable String sourcePath,
      String target,
      @Nullable String targetSlug,
      @Nullable String targetPath,
      String kind,
      String cause) {}

  @Override
  public void print(byte[] event, @Nullable String cursor) throws IOException {
    Change change = Codec.read(event, Change.class);
    Map<Object, @Nullable Object> whole =
        new LinkedHashMap<>((Map<?, ?>) Codec.read(event, Map.class));
    whole.put("cursor", cursor);
    session.show(
        whole,
        () -> {
          String start = Phrases.local(change.time) + "  #" + change.sequence + "  ";
          change.nodes.stream()
              .filter(node -> node.path == null)
              .forEach(
                  node ->
                      session.terminal.say(
                          start
                              + (node.previousSlug == null
                                  ? node.action + " "
                                  : "renamed " + node.previousSlug + " to ")
                              + node.slug));
          change.removed.forEach(edge -> session.terminal.say(start + "- " + words(edge)));
          change.added.forEach(edge -> session.terminal.say(start + "+ " + words(edge)));
        });
  }

  private static String words(Edge edge) {
    return address(edge.sourceSlug, edge.sourcePath)
        + " -> "
        + address(requireNonNullElse(edge.targetSlug, edge.target), edge.targetPath)
        + " ["
        + edge.kind
        + "] "
        + edge.cause;
  }

  private static String address(String slug, @Nullable String path) {
    return path == null ? slug : slug + "/" + path;
  }
}
