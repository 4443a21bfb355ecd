package dev.skillstream.cli;

import dev.skillstream.event.Event;
import dev.skillstream.named.NameIndex;
import dev.skillstream.projection.PrivateCopy;
import dev.skillstream.tables.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;

/** Builds the tables in a SQLite file. No other client command needs a database driver. */
final class TableCopy {
  private TableCopy() {}

  /** Returns the number of commands that were replayed. */
  static long write(Path file, Iterator<Event> events) throws IOException {
    long commands = PrivateCopy.write(file, events);
    try (Database copy = Database.sqlite(file)) {
      NameIndex.fill(copy);
    }
    return commands;
  }
}
