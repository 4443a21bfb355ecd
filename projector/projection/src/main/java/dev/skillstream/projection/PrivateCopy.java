package dev.skillstream.projection;

import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.WholeCommands;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;

/** Builds a SQLite file with the tables that some events give, for an analyst to keep. */
public final class PrivateCopy {
  private static final int TRANSACTION_SIZE = 2 * Limits.MIB;

  private final Database database;
  private final BiConsumer<Sql, List<List<Event>>> derived;
  private final List<List<Event>> batch = new ArrayList<>();
  private long size;
  private long commands;

  private PrivateCopy(Database database, BiConsumer<Sql, List<List<Event>>> derived) {
    this.database = database;
    this.derived = derived;
  }

  /**
   * Writes a new file, and returns the number of commands in it.
   *
   * @param derived is given each batch of commands once the tables show it, to write further rows
   */
  public static long write(
      Path file, Iterator<Event> events, BiConsumer<Sql, List<List<Event>>> derived) {
    try (Database database = Database.sqlite(file)) {
      PrivateCopy copy = new PrivateCopy(database, derived);
      WholeCommands.forEach(events, copy::add);
      copy.flush();
      Vacuum.runNow(database);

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
          derived.accept(sql, batch);
          return true;
        });
    batch.clear();
    size = 0;
  }
}
