package dev.skillstream.counting;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.json.Json;
import dev.skillstream.message.UsageMessages.DailyTotal;
import dev.skillstream.query.UsageQueries;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Sql;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** The tables of usage as a backup holds them: gzip of lines of JSON, each with some rows. */
public final class UsageArchive {
  private static final int ROWS_AT_ONCE = 5_000;

  /** A later version may add fields. */
  @JsonIgnoreProperties(ignoreUnknown = true)
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Part(
      @Nullable String state,
      @Nullable List<DailyTotal> totals,
      @Nullable List<UsageTables.Mark> marks,
      @Nullable List<UsageTables.Person> people) {}

  private UsageArchive() {}

  /**
   * Of one snapshot. With the marks, a use that is sent again after a restore still counts once.
   * Null if no use was ever counted.
   */
  public static byte @Nullable [] of(Database database) throws IOException {
    if (database.read(sql -> sql.number("SELECT 1 FROM skill_usage LIMIT 1")) == 0) {
      return null;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      database.read(
          sql -> {
            write(out, new Part(new UsageQueries(sql).state(), null, null, null));
            copy(
                sql,
                DailyTotal.class,
                UsageQueries.TOTAL + " FROM skill_usage",
                rows -> write(out, new Part(null, rows, null, null)));
            copy(
                sql,
                UsageTables.Mark.class,
                "mark, day FROM usage_mark",
                rows -> write(out, new Part(null, null, rows, null)));
            copy(
                sql,
                UsageTables.Person.class,
                "skill_id, person, version, day FROM usage_person",
                rows -> write(out, new Part(null, null, null, rows)));
            return true;
          });
    }
    return bytes.toByteArray();
  }

  /** Replaces what the tables hold, in one transaction, so an interrupted restore can run again. */
  public static void restore(Database database, byte[] archive) throws IOException {
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(new GZIPInputStream(new ByteArrayInputStream(archive)), UTF_8))) {
      database.write(
          sql -> {
            UsageTables tables = new UsageTables(sql).locked();
            Stream.of("skill_usage", "usage_mark", "usage_person", "usage_position")
                .forEach(table -> sql.update("DELETE FROM " + table));
            lines
                .lines()
                .map(UsageArchive::read)
                .forEach(
                    part -> {
                      Optional.ofNullable(part.state).ifPresent(tables::setState);
                      Optional.ofNullable(part.totals).ifPresent(tables::add);
                      Optional.ofNullable(part.marks).ifPresent(tables::mark);
                      Optional.ofNullable(part.people).ifPresent(tables::see);
                    });
            return true;
          });
    }
  }

  private static <T> void copy(
      Sql sql, Class<T> type, String columnsAndTable, Consumer<List<T>> sink) {
    List<T> rows = new ArrayList<>();
    sql.scan(
        type,
        row -> {
          rows.add(row);
          if (rows.size() == ROWS_AT_ONCE) {
            sink.accept(rows);
            rows.clear();
          }
          return true;
        },
        "SELECT " + columnsAndTable);
    sink.accept(rows);
  }

  /** A parser limits the size of all that it reads, so each line gets its own. */
  private static Part read(String line) {
    try {
      return Json.MAPPER.readValue(line, Part.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void write(OutputStream out, Part part) {
    try {
      out.write(Json.MAPPER.writeValueAsBytes(part));
      out.write('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
