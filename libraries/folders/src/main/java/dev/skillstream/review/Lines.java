package dev.skillstream.review;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Says which line of a text an offset lies in. */
final class Lines {
  private final String text;
  private final int[] starts;

  Lines(String text) {
    this.text = text;
    starts =
        IntStream.rangeClosed(0, text.length())
            .filter(
                at ->
                    at == 0
                        || text.charAt(at - 1) == '\n'
                        || (text.charAt(at - 1) == '\r' && !text.startsWith("\n", at)))
            .toArray();
  }

  /** Counted from 1. */
  int numberAt(int offset) {
    int found = Arrays.binarySearch(starts, offset);
    return found < 0 ? -found - 1 : found + 1;
  }

  String between(int start, int end) {
    return text.substring(start, end);
  }
}
