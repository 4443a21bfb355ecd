package dev.skillstream.frontmatter;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where one key and its value stand in a frontmatter block. It goes by indentation alone, so it
 * also finds the entries of a block that is not quite YAML.
 *
 * @param start where the key's line begins
 * @param valueStart just after the colon
 * @param end where the value's last line ends, before its line break
 * @param next where the line after that begins
 */
record HeaderEntry(int indent, int start, int valueStart, int end, int next) {
  private static final Pattern LINE =
      Pattern.compile("([ \\t]*+)([^\\r\\n]*+)(?:\\r\\n|\\r|\\n|\\z)");
  private static final Pattern KEY =
      Pattern.compile("(?:\"([^\"]*+)\"|'([^']*+)'|([^#:\\s][^:]*+)) *+:");

  /** The entries of the mapping between two places, in order. A repeated key keeps its last. */
  static Map<String, HeaderEntry> between(String header, int from, int to) {
    Map<String, HeaderEntry> entries = new LinkedHashMap<>();
    String key = null;
    HeaderEntry open = null;
    for (Matcher line = LINE.matcher(header).region(from, to); line.find(); ) {
      int indent = line.group(1).length();
      String text = line.group(2);
      Matcher name = KEY.matcher(text);
      boolean deeper = open != null && indent > open.indent;
      if (text.isBlank()
          || (text.startsWith("#") && !(deeper && open != null && open.isBlockText(header)))) {
        continue;
      } else if (open != null && (deeper || text.startsWith("- ") || !name.lookingAt())) {
        open = new HeaderEntry(open.indent, open.start, open.valueStart, line.end(2), line.end());
      } else if (name.lookingAt()) {
        key =
            requireNonNullElse(
                name.group(1),
                requireNonNullElse(name.group(2), String.valueOf(name.group(3)).strip()));
        open =
            new HeaderEntry(
                indent, line.start(), line.start(2) + name.end(), line.end(2), line.end());
      }
      if (key != null && open != null) {
        entries.put(key, open);
      }
    }
    return entries;
  }

  String value(String header) {
    return header.substring(valueStart, end);
  }

  String withValue(String header, String value) {
    return header.substring(0, valueStart) + value + header.substring(end);
  }

  /** In a block scalar, a line that starts with # is text. */
  private boolean isBlockText(String header) {
    int first = valueStart;
    while (first < end && header.charAt(first) == ' ') {
      first++;
    }
    return first < end && "|>".indexOf(header.charAt(first)) >= 0;
  }
}
