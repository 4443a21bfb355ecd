package dev.skillstream.derive;

import dev.skillstream.graph.DanglingName;
import dev.skillstream.graph.EdgeChange;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.GraphEdge;
import dev.skillstream.graph.GraphNode;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** Replaces what one node refers to, and publishes the difference that this makes. */
record EdgeChanges(GraphState state, Publisher publisher, Meanings meanings, NodeChanges nodes) {
  /**
   * @param textCause the cause of what differs because {@code after} does
   */
  void apply(
      String source,
      References before,
      References after,
      List<LinkDelta> deltas,
      String textCause) {
    String vaultId = state.vaultId;
    Map<References.Key, GraphEdge> old = before.edges(vaultId, source, meanings.before);
    Map<References.Key, GraphEdge> now = after.edges(vaultId, source, meanings.after);
    Map<References.Key, String> causes = new HashMap<>();
    for (LinkDelta delta : deltas) {
      Stream.concat(delta.getRemoved().stream(), delta.getAdded().stream())
          .forEach(
              link ->
                  causes.put(
                      References.Linked.of(link, vaultId).key(), Words.of(delta.getCause())));
    }
    // An edge is the target's doing if the edit alone would have left it as it was.
    Map<References.Key, GraphEdge> byEditAlone =
        meanings.haveChanged() ? after.edges(vaultId, source, meanings.before) : now;
    Map<References.Key, GraphEdge> byNamesAlone =
        meanings.haveChanged() ? before.edges(vaultId, source, meanings.after) : old;

    old.forEach(
        (key, edge) -> {
          if (!now.containsKey(key)) {
            publisher.remove(GraphWords.edgeKey(vaultId, edge));
            note(
                edge,
                GraphChange::getRemoved,
                causes.getOrDefault(
                    key,
                    nodes.isDeleted(source)
                        ? "source_deleted"
                        : causeOf(edge, byEditAlone.containsKey(key), textCause)));
          }
        });
    now.forEach(
        (key, edge) -> {
          GraphEdge was = old.get(key);
          if (!Objects.equals(edge, was)) {
            publisher.put(edge);
            boolean byTarget =
                was == null
                    ? byNamesAlone.containsKey(key)
                    : Objects.equals(was, byEditAlone.get(key));
            note(
                edge,
                was == null ? GraphChange::getAdded : GraphChange::getChanged,
                causes.getOrDefault(key, causeOf(edge, byTarget, textCause)));
          }
        });

    Map<String, DanglingName> dangled = before.dangling(source, meanings.before);
    after
        .dangling(source, meanings.after)
        .forEach(
            (hash, name) -> {
              if (!Objects.equals(name, dangled.remove(hash))) {
                publisher.put(hash, name);
              }
            });
    dangled
        .keySet()
        .forEach(hash -> publisher.remove(GraphWords.danglingKey(vaultId, source, hash)));
    if (!after.equals(before)) {
      state.replaceReferences(source, before, after);
    }
  }

  /** Publishes every entry of a source, changed or not. */
  void publishAll(String source, References references) {
    references.edges(state.vaultId, source, meanings.after).values().forEach(publisher::put);
    references.dangling(source, meanings.after).forEach(publisher::put);
  }

  private String causeOf(GraphEdge edge, boolean byTarget, String textCause) {
    // A text that was not edited gains or loses a file of its own skill only when that file moves.
    boolean ownFile =
        edge.getBasis().equals(GraphWords.NAMED)
            && edge.getTargetSkillId().equals(edge.getSourceSkillId());
    NodeChanges.Written skill = nodes.written.get(edge.getSourceSkillId());
    boolean byFile = ownFile && skill != null && !skill.edited.contains(edge.getSource());
    return byTarget || byFile ? nodes.causeAt(edge.getTarget()) : textCause;
  }

  private void note(GraphEdge edge, Function<GraphChange, List<EdgeChange>> list, String cause) {
    GraphNode target =
        edge.getTargetVaultId().equals(state.vaultId)
            ? nodes.find(edge.getTargetSkillId(), edge.getTarget())
            : null;
    publisher.note(
        GraphWords.change(
            edge, nodes.find(edge.getSourceSkillId(), edge.getSource()), target, cause),
        list);
  }
}
