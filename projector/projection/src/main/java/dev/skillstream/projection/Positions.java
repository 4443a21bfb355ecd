package dev.skillstream.projection;

import dev.skillstream.tables.Dialect;
import dev.skillstream.tables.Sql;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;

/** How far the tables have got in each partition of the events topic. */
final class Positions {
  private record Row(int partition, long nextOffset) {}

  /** Another projector has written since this one read its position. */
  static final class Overtaken extends RuntimeException {
    private static final long serialVersionUID = 1;

    Overtaken(int partition) {
      super("Another projector has moved partition " + partition + " on");
    }
  }

  private Positions() {}

  static Map<Integer, Long> read(Sql sql) {
    Map<Integer, Long> offsets = new HashMap<>();
    sql.list(Row.class, "SELECT partition_id, next_offset FROM projection_position")
        .forEach(row -> offsets.put(row.partition, row.nextOffset));
    return offsets;
  }

  /**
   * Moves positions on, provided they are still as expected. They are saved with the rows, so
   * neither a crash nor a projector that wakes up late can skip a command or apply it twice.
   */
  static void advance(Sql sql, Map<Integer, Long> expected, NavigableMap<Integer, Long> next) {
    next.forEach(
        (partition, offset) -> {
          long from = expected.getOrDefault(partition, 0L);
          int moved =
              from == 0
                  ? sql.update(
                      "INSERT INTO projection_position (partition_id, next_offset) VALUES (?, ?) ON"
                          + " CONFLICT DO NOTHING",
                      partition,
                      offset)
                  : sql.update(
                      "UPDATE projection_position SET next_offset = ? WHERE partition_id = ? AND"
                          + " next_offset = ?",
                      offset,
                      partition,
                      from);
          if (moved == 0) {
            throw new Overtaken(partition);
          }
        });
  }

  /** Keeps every projector from writing until this transaction ends. */
  static void hold(Sql sql) {
    if (sql.dialect() == Dialect.POSTGRESQL) {
      sql.update("SET LOCAL idle_in_transaction_session_timeout = 0");
      sql.update("LOCK TABLE projection_position IN EXCLUSIVE MODE");
    }
  }
}
