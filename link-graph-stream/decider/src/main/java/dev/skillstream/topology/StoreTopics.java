package dev.skillstream.topology;

import dev.skillstream.streams.TopicAdmin;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Topics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;

/** The topics that the decider reads and writes, and the settings of each. */
public final class StoreTopics {
  private StoreTopics() {}

  public static String applicationId(Topics topics) {
    return topics.prefix() + "link-graph-stream";
  }

  public static String changelog(Topics topics) {
    return applicationId(topics) + "-" + LinkGraphTopology.STORE + "-changelog";
  }

  /** Creates what is missing. Returns the reasons, if any, why the store must not start. */
  public static List<String> ensure(Cluster cluster, int partitions)
      throws ExecutionException, InterruptedException {
    Map<String, Map<String, String>> wanted = wanted(cluster.topics());
    try (Admin admin = cluster.admin()) {
      Set<String> existing = new TreeSet<>(wanted.keySet());
      existing.retainAll(admin.listTopics().names().get());
      List<String> faults = TopicAdmin.verify(admin, existing, wanted, partitions);
      // The log and the state are of no use without each other, so neither is made anew alone.
      List<String> pair = List.of(cluster.topics().events(), changelog(cluster.topics()));
      for (int i = 0; i < 2 && faults.isEmpty(); i++) {
        String one = pair.get(i);
        String other = pair.get(1 - i);
        if (existing.contains(one)
            && !existing.contains(other)
            && TopicAdmin.holdsRecords(admin, one, partitions)
            && !admin.listTopics().names().get().contains(other)) {
          faults.add(
              "topic %s holds a store, but %s is gone; restore a backup into a new store"
                  .formatted(one, other));
        }
      }
      if (faults.isEmpty()) {
        wanted.keySet().removeAll(existing);
        TopicAdmin.create(admin, wanted, partitions);
      }
      return faults;
    }
  }

  static Map<String, Map<String, String>> wanted(Topics topics) {
    Map<String, String> commands = new HashMap<>(TopicAdmin.FOR_A_WEEK);
    commands.put(TopicAdmin.UNPACKED_SIZE, Integer.toString(Limits.MIB));
    return new HashMap<>(
        Map.of(
            topics.commands(),
            commands,
            topics.outcomes(),
            TopicAdmin.FOR_A_WEEK,
            topics.deadLetters(),
            TopicAdmin.FOR_A_WEEK,
            topics.events(),
            TopicAdmin.COMPACTED,
            changelog(topics),
            TopicAdmin.CHANGELOG,
            topics.linkDeltas(),
            TopicAdmin.FOR_EVER));
  }
}
