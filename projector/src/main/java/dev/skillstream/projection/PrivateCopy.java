package dev.skillstream.projection;

import dev.skillstream.event.Event;
import dev.skillstream.search.SearchIndex;
import dev.skillstream.tables.Database;
import java.nio.file.Path;
import java.util.Iterator;

/** Builds a SQLite file with the tables that some events give, for an analyst to keep. */
public final class PrivateCopy {
  private static final int EVENTS_PER_TRANSACTION = 2_000;

  private PrivateCopy() {}

  /** Writes a new file, and returns the number of commands in it. */
  public static long write(Path file, Iterator<Event> events) {
    long commands = 0;
    try (Database database = Database.sqlite(file)) {
      while (events.hasNext()) {
        commands +=
            database.write(
                sql -> {
                  // Events are written as they come, so only their rows' batches are held in
                  // memory.
                  EventWriter writer = new EventWriter(sql);
                  long whole = 0;
                  boolean between = true;
                  for (int count = 0;
                      events.hasNext() && (count < EVENTS_PER_TRANSACTION || !between);
                      count++) {
                    Event event = events.next();
                    writer.apply(event);
                    between = event.getLast();
                    whole += between ? 1 : 0;
                  }
                  writer.flush();
                  return whole;
                });
      }
      Scrubber.scrubIfDue(database);
      SearchIndex.catchUp(database);
    }
    return commands;
  }
}
