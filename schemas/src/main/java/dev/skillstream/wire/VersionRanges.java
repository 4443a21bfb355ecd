package dev.skillstream.wire;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Some versions of a skill, written as {@code 2,5-7}.
 *
 * @param ranges in order, and with a gap between any two
 */
public record VersionRanges(List<Range> ranges) {
  /** What {@link #parse} asks for. */
  public static final String RULE = "must be up to 1,000 versions or ranges, such as 2,5-7";

  private static final int MAX_RANGES = 1_000;
  private static final Pattern RANGE = Pattern.compile("v?([1-9]\\d{0,8})(?:-v?([1-9]\\d{0,8}))?");

  /** Both ends belong to it. */
  public record Range(int first, int last) {}

  /** Sorts the ranges, and joins those that touch. */
  public VersionRanges {
    List<Range> joined = new ArrayList<>();
    for (Range next : ranges.stream().sorted(Comparator.comparingInt(Range::first)).toList()) {
      int end = joined.size() - 1;
      if (end >= 0 && next.first <= joined.get(end).last + 1) {
        joined.set(
            end, new Range(joined.get(end).first, Math.max(joined.get(end).last, next.last)));
      } else {
        joined.add(next);
      }
    }
    ranges = List.copyOf(joined);
  }

  /** Null if the text breaks the {@link #RULE}. */
  public static @Nullable VersionRanges parse(String text) {
    List<Range> ranges = new ArrayList<>();
    for (String part : text.split(",", MAX_RANGES)) {
      Matcher range = RANGE.matcher(part.strip());
      if (!range.matches()) {
        return null;
      }
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (last < first) {
        return null;
      }
      ranges.add(new Range(first, last));
    }
    return new VersionRanges(ranges);
  }

  public boolean contains(int version) {
    return ranges.stream().anyMatch(range -> range.first <= version && version <= range.last);
  }

  public int count() {
    return ranges.stream().mapToInt(range -> range.last - range.first + 1).sum();
  }

  /** 0 if there is none. */
  public int last() {
    return ranges.isEmpty() ? 0 : ranges.get(ranges.size() - 1).last;
  }

  @Override
  public String toString() {
    return ranges.stream()
        .map(range -> range.first + (range.last == range.first ? "" : "-" + range.last))
        .collect(Collectors.joining(","));
  }
}
