package dev.skillstream.message;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the ways people write a moment. */
public final class TimeInput {
  public static final String FORMS =
      "an ISO time (2026-03-01T12:00:00Z), a date (2026-03-01), now, or an age (90s, 15m, 2h, 3d,"
          + " 1w)";

  /** Starts a moment that is given by a commit or its date, which only the server can look up. */
  public static final String GIT = "git:";

  private static final Pattern AGE = Pattern.compile("(\\d{1,5}) ?([smhdw])(?: ago)?");
  private static final Map<String, Long> SECONDS =
      Map.of("s", 1L, "m", 60L, "h", 3_600L, "d", 86_400L, "w", 604_800L);
  private static final Instant LAST = Instant.parse("9999-12-31T00:00:00Z");

  private TimeInput() {}

  /** Null if it is none of {@link #FORMS}. A date means its first instant in the zone. */
  public static @Nullable Instant parse(String input, ZoneId zone, Instant now) {
    String text = input.strip();
    Matcher age = AGE.matcher(text);
    try {
      Instant time;
      if (text.equals("now")) {
        time = now;
      } else if (age.matches()) {
        time =
            now.minusSeconds(Long.parseLong(age.group(1)) * SECONDS.getOrDefault(age.group(2), 0L));
      } else if (text.length() <= "2026-03-01".length()) {
        time = LocalDate.parse(text).atStartOfDay(zone).toInstant();
      } else {
        TemporalAccessor parsed =
            DateTimeFormatter.ISO_DATE_TIME.parseBest(
                text.replaceFirst(" ", "T"), ZonedDateTime::from, LocalDateTime::from);
        time =
            parsed instanceof LocalDateTime local
                ? local.atZone(zone).toInstant()
                : Instant.from(parsed);
      }
      // Times are compared as text, which holds only for years of four digits.
      return time.isBefore(Instant.EPOCH)
          ? Instant.EPOCH
          : time.isAfter(LAST) ? LAST : time.truncatedTo(ChronoUnit.MILLIS);
    } catch (DateTimeException e) {
      return null;
    }
  }
}
