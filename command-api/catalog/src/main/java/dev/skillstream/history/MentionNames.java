package dev.skillstream.history;

import dev.skillstream.link.Ends;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Ids;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the mentions in a diff as the editor does, since no reader can tell what an id means. */
public final class MentionNames {
  private static final Pattern TOKEN =
      Pattern.compile("(?<!\\\\)\\[\\[(skill|resource):(\\p{XDigit}{8}-[\\p{XDigit}-]{27})]]");

  private MentionNames() {}

  /** A target that has been deleted goes by its last name. */
  public static String in(Reading reading, String text) {
    Map<String, String> names = new HashMap<>();
    reading
        .nodes(
            TOKEN.matcher(text).results().map(one -> Ids.normal(one.group(2))).distinct().toList())
        .forEach((id, node) -> names.put(id, Ends.of(node).address()));
    return TOKEN
        .matcher(text)
        .replaceAll(
            one -> {
              String name =
                  names.computeIfAbsent(
                      Ids.normal(one.group(2)), id -> gone(reading, one.group(1), id));
              reading.budget().build(name.length());
              return Matcher.quoteReplacement("[[@" + name + "]]");
            });
  }

  private static String gone(Reading reading, String type, String id) {
    HistoryQueries.Version last = reading.tables().history().latest(id);
    return last != null && reading.caller().canRead(last.vaultId())
        ? last.slug() + " (deleted)"
        : type.equals("skill") ? "(unknown skill)" : "(unknown file)";
  }
}
