package dev.skillstream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Utils;

/** The topic names under one prefix, and the rule that places a vault in them. */
public record Topics(String prefix) {
  public static final Topics DEFAULT = new Topics("skillstream.");

  public String commands() {
    return prefix + "commands";
  }

  public String events() {
    return prefix + "events";
  }

  public String linkDeltas() {
    return prefix + "link-deltas";
  }

  public String outcomes() {
    return prefix + "outcomes";
  }

  public String deadLetters() {
    return prefix + "dead-letters";
  }

  /** The present graph, compacted. */
  public String graph() {
    return prefix + "graph";
  }

  /** What each command did to the graph. */
  public String graphChanges() {
    return prefix + "graph-changes";
  }

  /** Each use of a skill, for 30 days. It is no part of the log. */
  public String usage() {
    return prefix + "usage";
  }

  /**
   * The partition of a vault in every topic: what Kafka's Java producer picks for its id as key.
   */
  public static int partitionOf(String vaultId, int partitions) {
    return Utils.toPositive(Utils.murmur2(vaultId.getBytes(UTF_8))) % partitions;
  }

  /** One made-up vault id for each partition, to send a command to all of them. */
  public static List<String> vaultOfEachPartition(int partitions) {
    Map<Integer, String> vaults = new TreeMap<>();
    for (int n = 0; vaults.size() < partitions; n++) {
      String vaultId = Ids.derive("probe", Integer.toString(n));
      vaults.putIfAbsent(partitionOf(vaultId, partitions), vaultId);
    }
    return List.copyOf(vaults.values());
  }
}
