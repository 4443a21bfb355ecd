package dev.skillstream.console;

import dev.skillstream.message.SearchHit;
import dev.skillstream.report.Wording;
import java.util.regex.Pattern;

/** The text under a search hit. */
public final class Snippets {
  // A passage reaches 30 characters past its matches, so what is cut off here is never one of them.
  private static final Pattern CUT_WORDS = Pattern.compile("^\\.{3}\\S{0,28} | \\S{0,28}\\.{3}$");

  private Snippets() {}

  /** It starts and ends with whole words. */
  public static String of(SearchHit hit) {
    String snippet = hit.snippet();
    return snippet == null
        ? Wording.cut(hit.description(), 1_000)
        : CUT_WORDS.matcher(snippet).replaceAll(cut -> cut.start() == 0 ? "… " : " …");
  }
}
