package dev.skillstream.counting;

import dev.skillstream.message.UsageMessages.DailyTotal;
import dev.skillstream.query.UsageQueries;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Times;
import dev.skillstream.wire.UsageLimits;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The writes to the tables of usage, inside one transaction. */
public record UsageTables(Sql sql) {
  /** How long it is known that one person used a skill, and so can be told from another. */
  private static final Duration PEOPLE_KEPT = Duration.ofDays(90);

  /** A row of {@code usage_mark}. */
  public record Mark(String mark, String day) {}

  /** A row of {@code usage_person}. */
  public record Person(String skillId, String person, int version, String day) {}

  /** Makes every other writer of these tables wait until the transaction ends. */
  public UsageTables locked() {
    if (sql.dialect() == Dialect.POSTGRESQL) {
      sql.update("LOCK TABLE usage_position IN EXCLUSIVE MODE");
    }
    return this;
  }

  /**
   * Notes whether uses are counted, so that a time without figures does not pass for one without
   * use.
   */
  public void setCounting(boolean counting, Instant now) {
    if (!counting) {
      setState(UsageQueries.OFF);
    } else if (new UsageQueries(sql).state().equals(UsageQueries.OFF)) {
      setState(Times.day(now));
    }
  }

  void setState(String state) {
    sql.update(
        "INSERT INTO projection_state (name, value) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET"
            + " value = excluded.value",
        UsageQueries.STATE,
        state);
  }

  /** Adds to the rows that exist. No two of the totals may be for one row. */
  public void add(Collection<DailyTotal> totals) {
    sql.batch(
        "INSERT INTO skill_usage (uses, "
            + UsageQueries.TOTAL
            + """
            ) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (skill_id, day, version) DO UPDATE SET
              uses = skill_usage.uses + excluded.uses, reads = skill_usage.reads + excluded.reads,
              invocations = skill_usage.invocations + excluded.invocations,
              installs = skill_usage.installs + excluded.installs, downloads = skill_usage.downloads + excluded.downloads,
              people = skill_usage.people + excluded.people,
              last_used = CASE WHEN excluded.last_used > COALESCE(skill_usage.last_used, '')
                          THEN excluded.last_used ELSE skill_usage.last_used END
            """,
        totals.stream()
            .<@Nullable Object[]>map(
                total ->
                    new @Nullable Object[] {
                      total.reads() + total.invocations(),
                      total.vaultId(),
                      total.skillId(),
                      total.day(),
                      total.version(),
                      total.reads(),
                      total.invocations(),
                      total.installs(),
                      total.downloads(),
                      total.people(),
                      total.lastUsed()
                    })
            .toList());
  }

  /** Those of the marks that the table has. */
  List<String> known(Collection<String> marks) {
    return sql.list(String.class, "SELECT mark FROM usage_mark WHERE mark IN (?*)", marks);
  }

  void mark(Collection<Mark> marks) {
    sql.batch(
        "INSERT INTO usage_mark (mark, day) VALUES (?, ?)",
        marks.stream().<@Nullable Object[]>map(one -> new Object[] {one.mark, one.day}).toList());
  }

  /** No two of the people may be for one row. */
  void see(Collection<Person> people) {
    sql.batch(
        """
        INSERT INTO usage_person (skill_id, person, version, day) VALUES (?, ?, ?, ?)
        ON CONFLICT (skill_id, person, version) DO UPDATE SET day = excluded.day WHERE excluded.day > usage_person.day
        """,
        people.stream()
            .<@Nullable Object[]>map(
                one -> new Object[] {one.skillId, one.person, one.version, one.day})
            .toList());
  }

  /** Deletes what has expired, in 256 short transactions that each take one range of the keys. */
  public static void forget(Database database, Instant now) {
    // The extra day covers a process whose clock is behind this one's.
    String oldestMark = Times.day(now.minus(UsageLimits.KEPT).minus(Duration.ofDays(1)));
    String oldestPerson = Times.day(now.minus(PEOPLE_KEPT));
    for (int range = 0; range < 256; range++) {
      String from = HexFormat.of().toHexDigits((byte) range);
      database.write(
          sql -> {
            new UsageTables(sql).locked();
            return sql.update(
                    "DELETE FROM usage_mark WHERE mark >= ? AND mark < ? AND day < ?",
                    from,
                    from + "~",
                    oldestMark)
                + sql.update(
                    "DELETE FROM usage_person WHERE skill_id >= ? AND skill_id < ? AND day < ?",
                    from,
                    from + "~",
                    oldestPerson);
          });
    }
  }
}
