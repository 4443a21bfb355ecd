package dev.skillstream.mentions;

import java.util.List;

/** A range of a text and what takes its place. */
record Edit(int start, int end, String replacement) {
  /** Applies edits that are in text order and do not overlap. */
  static String apply(String text, List<Edit> edits) {
    if (edits.isEmpty()) {
      return text;
    }
    StringBuilder out =
        new StringBuilder(
            text.length()
                + edits.stream()
                    .mapToInt(edit -> edit.replacement.length() - (edit.end - edit.start))
                    .sum());
    int copied = 0;
    for (Edit edit : edits) {
      out.append(text.substring(copied, edit.start)).append(edit.replacement);
      copied = edit.end;
    }
    return out.append(text.substring(copied)).toString();
  }
}
