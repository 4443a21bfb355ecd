package dev.skillstream.projection;

import dev.skillstream.event.ContentErased;
import dev.skillstream.event.Event;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Wire;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Turns records of the events topic into rows, whole commands at a time, and tells those who wait
 * for them. It goes on from the positions that the tables hold when it is made.
 */
public final class Projection {
  private final Database database;
  private final Progress progress;
  private final Vacuum vacuum;
  private final Map<Integer, Long> positions;
  private final CommandBatch batch;

  public Projection(Wire wire, Database database, Progress progress, Vacuum vacuum) {
    this.database = database;
    this.progress = progress;
    this.vacuum = vacuum;
    positions = database.read(Positions::read);
    batch = new CommandBatch(wire);
  }

  /** The offset of the first record of a partition that the tables do not show. */
  long positionOf(int partition) {
    return positions.getOrDefault(partition, 0L);
  }

  /**
   * Writes the commands that these records complete, and their positions, in one SQL transaction.
   * After a failure this object is of no further use.
   *
   * @return the number of commands written
   */
  public int apply(Iterable<ConsumerRecord<String, byte[]>> records) {
    records.forEach(batch::add);
    List<List<Event>> commands = List.copyOf(batch.commands());
    if (commands.isEmpty()) {
      return 0;
    }
    Map<String, Long> sequences = new HashMap<>();
    commands.forEach(
        events -> sequences.put(events.get(0).getVaultId(), events.get(0).getSequence()));
    database.write(
        sql -> {
          Positions.advance(sql, positions, batch.nextOffsets());
          EventWriter.write(sql, commands);
          ProgressChannel.announce(sql, sequences);
          return true;
        });
    positions.putAll(batch.nextOffsets());
    batch.applied();
    if (commands.stream().anyMatch(events -> events.get(0).getBody() instanceof ContentErased)) {
      vacuum.wake();
    }
    if (commands.stream().flatMap(List::stream).anyMatch(EventWriter::changesAccess)) {
      progress.accessChanged();
    }
    sequences.forEach(progress::advance);
    return commands.size();
  }
}
