package dev.skillstream.projection;

import dev.skillstream.event.Event;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.TopicScan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Whether some tables came from this log. Positions in any other mean nothing. */
public final class Lineage {
  private Lineage() {}

  /** Ties the tables to one events topic on first use; false if they were filled from another. */
  public static boolean claim(Database database, String topicId) {
    return database.write(
        sql -> {
          sql.update(
              "INSERT INTO projection_state (name, value) VALUES ('topic', ?) ON CONFLICT DO"
                  + " NOTHING",
              topicId);
          return topicId.equals(
              sql.first(String.class, "SELECT value FROM projection_state WHERE name = 'topic'"));
        });
  }

  /**
   * Whether the tables hold commands that the log has lost, perhaps with others in their place.
   *
   * @param ends gives each partition's next offset
   */
  public static boolean isAhead(Database database, Cluster cluster, Callable<List<Long>> ends)
      throws Exception {
    Map<Integer, Long> positions = database.read(Positions::read);
    List<Long> next = ends.call();
    if (positions.keySet().stream()
        .anyMatch(
            partition ->
                partition >= next.size()
                    || positions.getOrDefault(partition, 0L) > next.get(partition))) {
      return true;
    }
    Map<Integer, Long> lastApplied = new HashMap<>(positions);
    lastApplied.replaceAll((partition, offset) -> offset - 1);
    List<ConsumerRecord<String, byte[]>> found;
    try (TopicScan scan = new TopicScan(cluster, cluster.topics().events())) {
      found = scan.from(lastApplied).upTo(positions).firstOfEach();
    }
    return found.size() < positions.size()
        || !found.stream()
            .allMatch(record -> isLogged(database, cluster.wire().event(record.value())));
  }

  private static boolean isLogged(Database database, @Nullable Event event) {
    return event != null
        && event.getLast()
        && database.read(
                sql ->
                    sql.number(
                        "SELECT COUNT(*) FROM command_log WHERE vault_id = ? AND sequence = ? AND"
                            + " time = ?",
                        event.getVaultId(),
                        event.getSequence(),
                        event.getTime()))
            > 0;
  }
}
