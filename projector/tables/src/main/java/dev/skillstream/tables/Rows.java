package dev.skillstream.tables;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Turns a result row into a record, column by column in order, or into one plain value. */
final class Rows {
  private static final int COLUMN_OVERHEAD = 24;

  /** Tells {@code size} about how many bytes the row takes in memory. */
  interface Mapper {
    Object map(ResultSet row, IntConsumer size) throws SQLException;
  }

  private static final ClassValue<Mapper> MAPPERS =
      new ClassValue<>() {
        @Override
        protected Mapper computeValue(Class<?> type) {
          return type.isRecord()
              ? recordMapper(type)
              : (row, size) -> {
                Object value = column(row, 1, type);
                size.accept(sizeOf(value));
                return value;
              };
        }
      };

  private Rows() {}

  static Mapper of(Class<?> type) {
    return MAPPERS.get(type);
  }

  private static Mapper recordMapper(Class<?> type) {
    Class<?>[] columns =
        Arrays.stream(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    Constructor<?> constructor =
        Arrays.stream(type.getDeclaredConstructors())
            .filter(candidate -> Arrays.equals(candidate.getParameterTypes(), columns))
            .findFirst()
            .orElseThrow();
    constructor.setAccessible(true);
    return (row, size) -> {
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
