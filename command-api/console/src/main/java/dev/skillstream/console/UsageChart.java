package dev.skillstream.console;

import dev.skillstream.message.UsageMessages;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Uses over time as bars, which a template draws.
 *
 * @param bars the oldest first; the last ends today
 * @param daysPerBar 1, or 7 for a long period
 */
public record UsageChart(List<Bar> bars, int daysPerBar) {
  private static final int FEWEST_BARS = 31;
  private static final int MOST_DAILY_BARS = 92;

  /** The uses of the days from {@code firstDay} on. */
  public record Bar(LocalDate firstDay, long uses) {}

  /** From the first of the days until today, and from 30 days ago at least. */
  public static UsageChart of(List<UsageMessages.DayUsage> days) {
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    ToIntFunction<UsageMessages.DayUsage> age =
        day -> (int) Math.max(0, ChronoUnit.DAYS.between(LocalDate.parse(day.day()), today));
    int span = Math.max(FEWEST_BARS, days.stream().mapToInt(age).max().orElse(0) + 1);
    int width = span > MOST_DAILY_BARS ? 7 : 1;
    // A week of which only some days are known would look like a slow one, so it is left out.
    long[] uses = new long[span / width];
    days.stream()
        .filter(day -> age.applyAsInt(day) / width < uses.length)
        .forEach(day -> uses[age.applyAsInt(day) / width] += day.uses());
    return new UsageChart(
        IntStream.iterate(uses.length - 1, back -> back >= 0, back -> back - 1)
            .mapToObj(back -> new Bar(today.minusDays((back + 1L) * width - 1), uses[back]))
            .toList(),
        width);
  }

  public long most() {
    return bars.stream().mapToLong(Bar::uses).max().orElse(0);
  }

  /** In hundredths of the chart's height. A single use can still be seen. */
  public int heightOf(Bar bar) {
    return bar.uses == 0 ? 0 : (int) Math.max(2, 100 * bar.uses / most());
  }

  public String unit() {
    return daysPerBar == 1 ? "day" : "week";
  }

  /** Such as "1,204 uses". */
  public static String uses(long count) {
    return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? "use" : "uses");
  }

  /** Such as "3 people". */
  public static String people(int count) {
    return count + (count == 1 ? " person" : " people");
  }
}
