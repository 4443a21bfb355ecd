package dev.skillstream.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.graph.DeprecatedSkill;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.GraphEdge;
import dev.skillstream.graph.GraphEntry;
import dev.skillstream.graph.GraphHead;
import dev.skillstream.graph.GraphNode;
import dev.skillstream.wire.GraphHeader;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.TopicScan;
import dev.skillstream.wire.Wire;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Gives some vaults' part of the graph topic as changes that create it. The topic may still hold
 * replaced entries, so a first pass finds the last record of each edge, and a second gives those.
 */
final class GraphSnapshot {
  private static final int ITEMS = 500;

  private final TopicScan scan;
  private final Wire wire;
  private final Set<String> vaultIds;
  private final Map<String, Vault> vaults = new TreeMap<>();

  /** By a hash of the key, which takes a third of the memory. */
  private final Map<UUID, Long> lastOffsets = new HashMap<>();

  /** By id, the skills that are deprecated. It is complete before the first change is given. */
  final Map<String, DeprecatedSkill> deprecated = new HashMap<>();

  private static final class Vault {
    final Map<String, GraphNode> nodes = new LinkedHashMap<>();

    /** The record that is being filled; null until the vault's head has been seen. */
    @Nullable GraphChange next;

    int changes;
  }

  GraphSnapshot(TopicScan scan, Wire wire, Set<String> vaultIds) {
    this.scan = scan;
    this.wire = wire;
    this.vaultIds = vaultIds;
  }

  /** Also moves the cursor to where each vault's changes go on. */
  void send(FeedCursor cursor, Consumer<GraphChange> out) {
    vaultIds.forEach(id -> cursor.move(id, cursor.in(id)));
    scan.onlyPartitionsOf(vaultIds).forEach(this::note);
    vaults.forEach(
        (id, vault) -> {
          long sequence = requireNonNull(vault.next).getSequence();
          cursor.move(
              id,
              new FeedCursor.Position(
                  sequence, vault.changes == 0 ? FeedCursor.Position.WHOLE : vault.changes - 1));
          vault
              .nodes
              .values()
              .forEach(
                  node ->
                      withRoom(vault, out)
                          .getNodes()
                          .add(GraphWords.change(GraphWords.CREATED, node)));
        });
    scan.forEach(
        record -> {
          if (record.value() != null
              && Objects.equals(lastOffsets.get(hash(record.key())), record.offset())) {
            GraphEntry entry = wire.decode(record.value(), GraphEntry.class);
            GraphEdge edge = requireNonNull(entry.getEdge());
            Vault vault = requireNonNull(vaults.get(entry.getVaultId()));
            GraphNode source = vault.nodes.get(edge.getSource());
            if (source != null) {
              withRoom(vault, out)
                  .getAdded()
                  .add(
                      GraphWords.change(
                          edge, source, vault.nodes.get(edge.getTarget()), GraphWords.SNAPSHOT));
            }
          }
        });
    for (Vault vault : vaults.values()) {
      requireNonNull(vault.next).setLast(true);
      out.accept(vault.next);
    }
  }

  private void note(ConsumerRecord<String, byte[]> record) {
    String[] key = record.key().split("/", 3);
    if (!vaultIds.contains(key[0])) {
      return;
    }
    Vault vault = vaults.computeIfAbsent(key[0], id -> new Vault());
    if (key[1].equals("edge")) {
      lastOffsets.compute(
          hash(record.key()), (same, old) -> record.value() == null ? null : record.offset());
    } else if (key[1].equals("node")) {
      deprecated.remove(key[2]);
      GraphHeader.read(wire, record)
          .getDeprecated()
          .forEach(skill -> deprecated.put(skill.getId(), skill));
      vault.nodes.compute(
          key[2],
          (same, old) ->
              record.value() == null
                  ? null
                  : wire.decode(record.value(), GraphEntry.class).getNode());
    } else if (key[1].equals("head")) {
      GraphEntry entry = wire.decode(record.value(), GraphEntry.class);
      GraphHead head = requireNonNull(entry.getHead());
      vault.changes = head.getChanges();
      vault.next =
          new GraphChange(
              key[0],
              entry.getSequence(),
              0,
              false,
              "",
              Reserved.SYSTEM_ACTOR,
              head.getTime(),
              GraphWords.SNAPSHOT,
              entry.getRules(),
              null,
              new ArrayList<>(),
              new ArrayList<>(),
              new ArrayList<>(),
              new ArrayList<>());
    }
  }

  private static GraphChange withRoom(Vault vault, Consumer<GraphChange> out) {
    GraphChange next = requireNonNull(vault.next);
    if (next.getNodes().size() + next.getAdded().size() >= ITEMS) {
      out.accept(next);
      next.setNodes(new ArrayList<>());
      next.setAdded(new ArrayList<>());
      next.setIndex(next.getIndex() + 1);
    }
    return next;
  }

  private static UUID hash(String key) {
    return UUID.nameUUIDFromBytes(key.getBytes(UTF_8));
  }
}
