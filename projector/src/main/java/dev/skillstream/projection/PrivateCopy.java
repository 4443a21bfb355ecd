package dev.skillstream.projection;

import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.WholeCommands;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Builds a SQLite file with the tables that some events give, for an analyst to keep. */
public final class PrivateCopy {
  private static final int TRANSACTION_SIZE = 2 * Limits.MIB;

  private final Database database;
  private final List<List<Event>> batch = new ArrayList<>();
  private long size;
  private long commands;

  private PrivateCopy(Database database) {
    this.database = database;
  }

  /** Writes a new file, and returns the number of commands in it. */
  public static long write(Path file, Iterator<Event> events) {
    try (Database database = Database.sqlite(file)) {
      PrivateCopy copy = new PrivateCopy(database);
      WholeCommands.forEach(events, copy::add);
      copy.flush();
      Scrubber.scrubNow(database);

      return copy.commands;
    }
  }

  private void add(List<Event> command) {
    batch.add(command);
    commands++;
    size +=
        command.stream()
            .mapToInt(
                event ->
                    Limits.KIB
                        + (event.getBody() instanceof ContentWritten piece
                            ? piece.getData().remaining()
                            : 0))
            .sum();
    if (size >= TRANSACTION_SIZE) {
      flush();
    }
  }

  private void flush() {
    database.write(
        sql -> {
          EventWriter.write(sql, batch);
          return true;
        });
    batch.clear();
    size = 0;
  }
}
