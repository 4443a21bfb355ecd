package dev.skillstream.cli.graph;

import static java.util.Objects.requireNonNull;

import dev.skillstream.message.GraphView;
import dev.skillstream.message.LinkView;
import dev.skillstream.wire.Reserved;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A graph as a tree of skills, each with what it links to beneath it. Files count as their skill,
 * and a skill is unfolded only once, so cycles end.
 */
final class GraphTree {
  private static final int MAX_DEPTH = 4;

  private final Map<String, String> slugs = new LinkedHashMap<>();

  /** By source and target, the kinds of link between them. */
  private final Map<String, Map<String, Set<String>>> links = new HashMap<>();

  private final Set<String> linkedTo = new HashSet<>();
  private final Set<String> unfolded = new HashSet<>();
  private final StringBuilder out = new StringBuilder();

  GraphTree(GraphView graph) {
    graph.nodes().stream()
        .filter(GraphView.Vertex::standsForSkill)
        .forEach(node -> slugs.put(node.id(), requireNonNull(node.slug())));
    for (GraphView.Edge edge : graph.betweenSkills()) {
      linkedTo.add(edge.target());
      Set<String> kinds =
          links
              .computeIfAbsent(edge.source(), id -> new HashMap<>())
              .computeIfAbsent(edge.target(), id -> new TreeSet<>());
      kinds.add(kindOf(edge, kinds));
    }
  }

  /** Starts with the skill of this slug or id, if any, then with those that nothing links to. */
  String draw(@Nullable String first) {
    List<String> alone = new ArrayList<>();
    List<String> roots = new ArrayList<>(slugs.keySet());
    roots.sort(
        Comparator.comparing((String id) -> !id.equals(first) && !slugOf(id).equals(first))
            .thenComparing(linkedTo::contains));
    for (String id : roots) {
      if (!links.containsKey(id) && !linkedTo.contains(id)) {
        alone.add(slugOf(id));
      } else if ((links.containsKey(id) || out.isEmpty()) && unfolded.add(id)) {
        out.append(slugOf(id)).append('\n');
        unfold(id, "", 1);
      }
    }
    return out
        + (alone.isEmpty()
            ? ""
            : (out.isEmpty() ? "" : "\n") + "Not linked: " + String.join(", ", alone) + "\n");
  }

  private void unfold(String id, String indent, int depth) {
    Map<String, Set<String>> targets = links.getOrDefault(id, Map.of());
    List<String> sorted =
        targets.keySet().stream().sorted(Comparator.comparing(this::slugOf)).toList();
    // Claimed before going deeper, so that each is unfolded where it is nearest to the root.
    Set<String> mine =
        sorted.stream()
            .filter(target -> depth < MAX_DEPTH && unfolded.add(target))
            .collect(Collectors.toSet());
    for (String target : sorted) {
      boolean last = target.equals(sorted.get(sorted.size() - 1));
      Set<String> kinds = requireNonNull(targets.get(target));
      out.append(indent)
          .append(last ? "└─ " : "├─ ")
          .append(slugOf(target))
          .append(kinds.equals(Set.of(Reserved.MENTION_KIND)) ? "" : " " + kinds)
          .append(links.containsKey(target) && !mine.contains(target) ? " …\n" : "\n");
      if (mine.contains(target)) {
        unfold(target, indent + (last ? "   " : "│  "), depth + 1);
      }
    }
  }

  private String slugOf(String id) {
    return requireNonNull(slugs.get(id));
  }

  /** Of several named references between two skills, the first one's place is shown. */
  private static String kindOf(GraphView.Edge edge, Set<String> known) {
    String named = LinkView.NAMED + " at ";
    return edge.line() == null
        ? edge.kind()
        : known.stream()
            .filter(kind -> kind.startsWith(named))
            .findAny()
            .orElse(named + edge.file() + ":" + edge.line());
  }
}
