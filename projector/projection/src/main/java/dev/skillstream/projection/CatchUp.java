package dev.skillstream.projection;

import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Says whether the tables are so far behind the log that nothing may be answered from them. A
 * {@link CatchUpWatch} decides that. Without one, the tables always count as current.
 */
public final class CatchUp {
  private final Database database;
  private volatile OptionalInt percent = OptionalInt.empty();
  private long furthest;
  private int setbacks;

  CatchUp(Database database) {
    this.database = database;
  }

  /** How far the tables have got if they are behind, and empty if they are not. */
  public OptionalInt percentIfBehind() {
    return percent;
  }

  /**
   * Notices at once if the tables have gone back in time. A PostgreSQL database can be emptied,
   * restored or failed over under a running process, and an open SQLite file cannot.
   */
  public void verify() {
    if (database.dialect() == Dialect.POSTGRESQL) {
      positions();
    }
  }

  /** Reads where the tables stand, and counts a setback if they have stood further. */
  Map<Integer, Long> positions() {
    long known = furthest();
    Map<Integer, Long> positions = database.read(Positions::read);
    long reached = positions.values().stream().mapToLong(Long::longValue).sum();
    synchronized (this) {
      if (reached < known) {
        setbacks++;
        percent = OptionalInt.of(0);
        furthest = reached;
      }
      furthest = Math.max(furthest, reached);
    }
    return positions;
  }

  synchronized int setbacks() {
    return setbacks;
  }

  void markBehind(int reachedPercent) {
    percent = OptionalInt.of(reachedPercent);
  }

  /** Does nothing if the tables have gone back since the caller counted the setbacks. */
  synchronized void markCurrent(int countedSetbacks) {
    if (setbacks == countedSetbacks) {
      percent = OptionalInt.empty();
    }
  }

  private synchronized long furthest() {
    return furthest;
  }
}
