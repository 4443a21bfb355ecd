package dev.skillstream.tables;

import dev.skillstream.json.Shape;
import java.lang.reflect.Constructor;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Turns a result row into a record, column by column in order, or into one plain value. */
final class Rows {
  // PostgreSQL's driver holds this many rows at once, so the number follows how large they can be.
  static final int FETCH_CONTENT = 4;
  private static final int FETCH_LARGE = 64;
  private static final int FETCH_SMALL = 256;

  private static final int COLUMN_OVERHEAD = 24;

  /** Tells {@code size} about how many bytes the row takes in memory. */
  interface Converter {
    Object map(ResultSet row, IntConsumer size) throws SQLException;
  }

  record Mapper(Converter converter, int fetchSize) {}

  private static final ClassValue<Mapper> MAPPERS =
      new ClassValue<>() {
        @Override
        protected Mapper computeValue(Class<?> type) {
          return type.isRecord()
              ? recordMapper(type)
              : new Mapper(
                  (row, size) -> {
                    Object value = column(row, 1, type);
                    size.accept(sizeOf(value));
                    return value;
                  },
                  fetchSize(type, type));
        }
      };

  private Rows() {}

  static Mapper of(Class<?> type) {
    return MAPPERS.get(type);
  }

  private static Mapper recordMapper(Class<?> type) {
    Constructor<?> constructor = Shape.of(type).constructor();
    Class<?>[] columns = constructor.getParameterTypes();
    Converter converter =
        (row, size) -> {
          Object[] values = new Object[columns.length];
          int total = 0;
          for (int i = 0; i < values.length; i++) {
            values[i] = column(row, i + 1, columns[i]);
            total += sizeOf(values[i]);
          }
          size.accept(total);
          try {
            return constructor.newInstance(values);
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("A row does not fit " + type, e);
          }
        };
    return new Mapper(converter, fetchSize(type, columns));
  }

  private static int fetchSize(Class<?> type, Class<?>... columns) {
    return Arrays.asList(columns).contains(byte[].class)
        ? FETCH_CONTENT
        : Sql.LargeRow.class.isAssignableFrom(type) ? FETCH_LARGE : FETCH_SMALL;
  }

  /** For rows that no record describes. */
  static int fetchSize(ResultSetMetaData columns) throws SQLException {
    for (int i = 1; i <= columns.getColumnCount(); i++) {
      if (columns.getColumnType(i) == Types.BINARY) {
        return FETCH_CONTENT;
      }
    }
    return FETCH_LARGE;
  }

  private static Object column(ResultSet row, int index, Class<?> type) throws SQLException {
    if (type == String.class) {
      return row.getString(index);
    } else if (type == byte[].class) {
      return row.getBytes(index);
    } else if (type == boolean.class) {
      return row.getInt(index) != 0;
    } else if (type == int.class) {
      return row.getInt(index);
    }
    return row.getLong(index);
  }

  private static int sizeOf(@Nullable Object value) {
    return COLUMN_OVERHEAD
        + (value instanceof String text
            ? text.length()
            : value instanceof byte[] bytes ? bytes.length : 0);
  }
}
