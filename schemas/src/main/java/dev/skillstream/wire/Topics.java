package dev.skillstream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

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

  /**
   * The partition of a vault in every topic: what Kafka's Java producer picks for its id as key.
   */
  public static int partitionOf(String vaultId, int partitions) {
    return Utils.toPositive(Utils.murmur2(vaultId.getBytes(UTF_8))) % partitions;
  }
}
