package dev.skillstream.cli.shared;

import dev.skillstream.message.Commit;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.NamedReference;
import dev.skillstream.report.Wording;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** How answers are put for people. */
public final class Phrases {
  private static final DateTimeFormatter LOCAL =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss xxx", Locale.ROOT);
  private static final int SUMMARY = 70;
  private static final int FILES_SHOWN = 4;

  private Phrases() {}

  public static String local(String instant) {
    return LOCAL.format(Instant.parse(instant).atZone(ZoneId.systemDefault()));
  }

  public static String link(LinkView link) {
    NamedReference named = link.named();
    return (named == null ? link.source().address() : named.place())
        + " -> "
        + link.target().address()
        + " ["
        + link.kind()
        + "]";
  }

  public static String shorten(String text) {
    return text.codePointCount(0, text.length()) <= SUMMARY
        ? text
        : text.substring(0, text.offsetByCodePoints(0, SUMMARY - 3)) + "...";
  }

  public static List<String> version(String label, HistoryEntry version) {
    List<String> what = new ArrayList<>(version.changed());
    what.remove("resources");
    if (version.files().size() > FILES_SHOWN) {
      what.add(Wording.count(version.files().size(), "file"));
    } else {
      version.files().forEach(file -> what.add(file.path() + " " + file.action()));
    }
    Commit source = version.source();
    return List.of(
        label,
        local(version.time()),
        version.by(),
        version.action(),
        String.join(", ", what),
        source == null ? "" : commit(source));
  }

  public static String commit(Commit source) {
    return source.commit().substring(0, 8)
        + " "
        + local(source.authoredAt()).substring(0, 10)
        + " "
        + source.author()
        + ": "
        + shorten(source.subject());
  }
}
