package dev.skillstream.topologies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.graph.EdgeChange;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.GraphEdge;
import dev.skillstream.graph.GraphEntry;
import dev.skillstream.graph.GraphNode;
import dev.skillstream.json.AvroJson;
import dev.skillstream.testbed.Http;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.TopicScan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** What a consumer makes of each graph topic. Both give each node and edge by its key, as JSON. */
public final class FoldedGraph {
  public final Map<String, GraphEntry> entries = new TreeMap<>();
  public final Map<String, JsonNode> folded = new TreeMap<>();
  public final List<GraphChange> changes = new ArrayList<>();
  private final Set<String> places = new HashSet<>();

  /** Reads both topics as they are now. */
  public static FoldedGraph of(Cluster cluster) {
    FoldedGraph graph = new FoldedGraph();
    try (TopicScan present = new TopicScan(cluster, cluster.topics().graph());
        TopicScan history = new TopicScan(cluster, cluster.topics().graphChanges())) {
      present.forEach(
          record ->
              graph.put(
                  record.key(),
                  record.value() == null
                      ? null
                      : cluster.wire().decode(record.value(), GraphEntry.class)));
      history.forEach(
          record -> graph.add(cluster.wire().decode(record.value(), GraphChange.class)));
    }
    return graph;
  }

  /** Waits until both topics show these vaults' last commands and agree. */
  public static FoldedGraph current(Cluster cluster, Http... members) {
    Map<String, Long> heads = new HashMap<>();
    Stream.of(members)
        .forEach(
            http ->
                http.get("/vaults")
                    .path("items")
                    .forEach(
                        vault ->
                            heads.put(vault.path("id").asText(), vault.path("sequence").asLong())));
    return await()
        .atMost(Duration.ofMinutes(3))
        .ignoreExceptionsInstanceOf(KafkaException.class)
        .until(
            () -> of(cluster),
            graph ->
                heads.entrySet().stream()
                        .allMatch(head -> graph.sequenceOf(head.getKey()) >= head.getValue())
                    && graph.present().equals(graph.folded));
  }

  public long sequenceOf(String vaultId) {
    GraphEntry head = entries.get(vaultId + "/head");
    return head == null ? 0 : head.getSequence();
  }

  public void put(String key, @Nullable GraphEntry entry) {
    entries.compute(key, (same, old) -> entry);
  }

  public void add(GraphChange change) {
    assertThat(
            places.add(change.getVaultId() + " " + change.getSequence() + " " + change.getIndex()))
        .as("once: %s", change)
        .isTrue();
    changes.add(change);
    fold(AvroJson.write(change), folded);
  }

  /** Refuses a change that does not fit what came before it. */
  public static void fold(JsonNode change, Map<String, JsonNode> graph) {
    String vault = change.path("vaultId").asText();
    for (JsonNode node : change.path("nodes")) {
      String action = node.path("action").asText();
      JsonNode old =
          action.equals("deleted")
              ? graph.remove(vault + node.path("id"))
              : graph.put(vault + node.path("id"), only(node, GraphNode.getClassSchema()));
      assertThat(old != null)
          .as("%s", node)
          .isEqualTo(action.equals("deleted") || action.equals("updated"));
    }
    change
        .path("removed")
        .forEach(edge -> assertThat(graph.remove(keyOf(vault, edge))).as("%s", edge).isNotNull());
    change
        .path("added")
        .forEach(
            edge ->
                assertThat(graph.put(keyOf(vault, edge), only(edge, GraphEdge.getClassSchema())))
                    .as("%s", edge)
                    .isNull());
    change
        .path("changed")
        .forEach(
            edge ->
                assertThat(graph.put(keyOf(vault, edge), only(edge, GraphEdge.getClassSchema())))
                    .as("%s", edge)
                    .isNotNull());
  }

  /** The graph topic, in the form of {@link #folded}. */
  public Map<String, JsonNode> present() {
    Map<String, JsonNode> graph = new TreeMap<>();
    for (GraphEntry entry : entries.values()) {
      JsonNode json = AvroJson.write(entry);
      if (entry.getNode() != null) {
        graph.put(entry.getVaultId() + json.at("/node/id"), json.get("node"));
      } else if (entry.getEdge() != null) {
        graph.put(keyOf(entry.getVaultId(), json.get("edge")), json.get("edge"));
      }
    }
    return graph;
  }

  /** One line for each edge that a vault's changes added or removed. */
  public List<String> story(String vaultId) {
    return changes.stream()
        .filter(change -> change.getVaultId().equals(vaultId))
        .flatMap(
            change ->
                Stream.concat(
                    change.getRemoved().stream().map(edge -> "- " + words(edge)),
                    change.getAdded().stream().map(edge -> "+ " + words(edge))))
        .toList();
  }

  private static String words(EdgeChange edge) {
    return String.join(
        " ", edge.getSourceSlug(), edge.getTargetSlug(), edge.getBasis(), edge.getCause());
  }

  private static JsonNode only(JsonNode json, Schema schema) {
    return ((ObjectNode) json)
        .deepCopy()
        .retain(schema.getFields().stream().map(Schema.Field::name).toList());
  }

  private static String keyOf(String vault, JsonNode edge) {
    return vault
        + edge.path("source")
        + edge.path("target")
        + edge.path("basis")
        + edge.path("kind");
  }
}
