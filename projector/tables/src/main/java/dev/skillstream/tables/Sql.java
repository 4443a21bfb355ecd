package dev.skillstream.tables;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.skillstream.wire.Times;
import dev.skillstream.wire.Words;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Statements inside one transaction. Unlike Jdbi it keeps SQLite's compiled statements, which makes
 * a look-up by key about five times as fast. Not thread-safe.
 */
public final class Sql {
  static final IntConsumer UNMETERED = size -> {};

  private final Connection connection;
  private final Dialect dialect;
  private final Map<String, PreparedStatement> idle = new HashMap<>();

  private IntConsumer meter = UNMETERED;

  /** Reads a whole result. */
  public interface Reader<T> {
    T read(ResultSet rows) throws SQLException;
  }

  /** Marks a record whose rows can hold frontmatter or metadata, so fewer are fetched at once. */
  public interface LargeRow {}

  private interface Work<T> {
    T run(PreparedStatement statement) throws SQLException;
  }

  Sql(Connection connection, Dialect dialect) {
    this.connection = connection;
    this.dialect = dialect;
  }

  public Dialect dialect() {
    return dialect;
  }

  /** The meter hears the size of each row that a caller is given to keep. */
  void meterWith(IntConsumer next) {
    meter = next;
  }

  /** For a scan that keeps something of its rows. */
  public void kept(int size) {
    meter.accept(size);
  }

  /** The rows as records whose components are in column order, or as String, Long or byte[]. */
  public <T> List<T> list(Class<T> type, String sql, @Nullable Object... arguments) {
    List<T> rows = new ArrayList<>();
    visit(type, meter, rows::add, sql, arguments);
    return rows;
  }

  public <T> @Nullable T first(Class<T> type, String sql, @Nullable Object... arguments) {
    List<T> rows = new ArrayList<>(1);
    visit(type, meter, row -> !rows.add(row), sql, arguments);
    return rows.isEmpty() ? null : rows.get(0);
  }

  /** A single number; 0 for no row or NULL. */
  public long number(String sql, @Nullable Object... arguments) {
    return requireNonNullElse(first(Long.class, sql, arguments), 0L);
  }

  /** Visits rows, without holding them all, until the visitor returns false. */
  public <T> void scan(
      Class<T> type, Predicate<T> visitor, String sql, @Nullable Object... arguments) {
    visit(type, UNMETERED, visitor, sql, arguments);
  }

  private <T> void visit(
      Class<T> type,
      IntConsumer size,
      Predicate<T> visitor,
      String sql,
      @Nullable Object[] arguments) {
    Rows.Mapper mapper = Rows.of(type);
    fetch(
        mapper.fetchSize(),
        rows -> {
          boolean more = true;
          while (more && rows.next()) {
            more = visitor.test(type.cast(mapper.converter().map(rows, size)));
          }
          return more;
        },
        sql,
        arguments);
  }

  /** For rows of any shape. */
  public <T> T query(Reader<T> reader, String sql, @Nullable Object... arguments) {
    // What the columns hold is known only once the first rows have come.
    return fetch(
        Rows.FETCH_CONTENT,
        rows -> {
          if (dialect == Dialect.POSTGRESQL) {
            rows.setFetchSize(Rows.fetchSize(rows.getMetaData()));
          }
          return reader.read(rows);
        },
        sql,
        arguments);
  }

  private <T> T fetch(int fetchSize, Reader<T> reader, String sql, @Nullable Object[] arguments) {
    return run(
        sql,
        statement -> {
          statement.setFetchSize(dialect == Dialect.POSTGRESQL ? fetchSize : 0);
          bind(statement, arguments);
          try (ResultSet rows = statement.executeQuery()) {
            return reader.read(rows);
          }
        });
  }

  /** Returns the number of rows changed. */
  public int update(String sql, @Nullable Object... arguments) {
    return run(
        sql,
        statement -> {
          bind(statement, arguments);
          return statement.executeUpdate();
        });
  }

  /** Runs one statement for each list of arguments, in as few round trips as the driver can. */
  public void batch(String sql, Collection<@Nullable Object[]> rows) {
    if (!rows.isEmpty()) {
      run(
          sql,
          statement -> {
            for (@Nullable Object[] row : rows) {
              bind(statement, row);
              statement.addBatch();
            }
            return statement.executeBatch();
          });
    }
  }

  private <T> T run(String sql, Work<T> work) {
    try {
      // Taken out while in use, so a visitor may run the same statement again.
      PreparedStatement statement = idle.remove(sql);
      if (statement == null) {
        statement = connection.prepareStatement(dialect.translate(sql));
      }
      boolean kept = false;
      try {
        T result = work.run(statement);
        statement.clearParameters();
        kept = idle.putIfAbsent(sql, statement) == null;
        return result;
      } finally {
        if (!kept) {
          statement.close();
        }
      }
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  private void bind(PreparedStatement statement, @Nullable Object[] arguments) throws SQLException {
    for (int i = 0; i < arguments.length; i++) {
      Object value = arguments[i];
      if (value instanceof String text) {
        // PostgreSQL refuses NUL outright. No stored text holds one, so a look-up just finds
        // nothing.
        value = text.replace('\0', '\uFFFD');
      } else if (value instanceof Boolean flag) {
        value = flag ? 1 : 0;
      } else if (value instanceof Enum<?> symbol) {
        value = Words.of(symbol);
      } else if (value instanceof Instant time) {
        value = Times.text(time);
      } else if (value instanceof Collection<?> list) {
        value =
            dialect == Dialect.SQLITE
                ? jsonArray(list)
                : connection.createArrayOf(
                    "text",
                    list.stream().map(item -> item.toString().replace('\0', '\uFFFD')).toArray());
      }
      statement.setObject(i + 1, value);
    }
  }

  private static String jsonArray(Collection<?> values) {
    StringBuilder json = new StringBuilder("[");
    for (Object value : values) {
      JsonStringEncoder.getInstance()
          .quoteAsString(value.toString(), json.append(json.length() == 1 ? "\"" : ",\""));
      json.append('"');
    }
    return json.append(']').toString();
  }
}
