package dev.skillstream.server;

import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.network.ListenerName;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.apache.kafka.server.common.KRaftVersion;

/**
 * Works around KAFKA-20734. The stock cache answers alike for a deleted partition and for one that
 * has no leader just now, as all have when a lone broker restarts. The transaction coordinator then
 * skips the partition's commit marker, and the transaction stays open for good.
 */
final class LeaderlessAwareCache extends KRaftMetadataCache {
  LeaderlessAwareCache(int nodeId, Supplier<KRaftVersion> version) {
    super(nodeId, version);
  }

  @Override
  public Optional<Node> getPartitionLeaderEndpoint(
      String topic, int partition, ListenerName listener) {
    return super.getPartitionLeaderEndpoint(topic, partition, listener)
        .or(() -> getLeaderAndIsr(topic, partition).map(exists -> Node.noNode()));
  }
}
