package dev.skillstream.mentions;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds what a merge left behind in a text. */
public final class ConflictMarkers {
  private static final Pattern MARKER = Pattern.compile("(?m)^(?:<{7}(?: .*)?|={7}|>{7}(?: .*)?)$");

  private ConflictMarkers() {}

  /** Where each conflict starts. A code block in a text that speaks of conflicts is an example. */
  public static List<Integer> find(String text, boolean markdown) {
    if (!text.contains("<<<<<<<")) {
      return List.of();
    }
    CodeRegions examples =
        new CodeRegions(markdown && text.toLowerCase(Locale.ROOT).contains("conflict") ? text : "");
    List<Integer> starts = new ArrayList<>();
    int start = -1;
    boolean divided = false;
    for (Matcher marker = MARKER.matcher(text); marker.find(); ) {
      char kind = text.charAt(marker.start());
      if (kind == '>' && start >= 0 && divided && !examples.isInBlock(start)) {
        starts.add(start);
      }
      divided = kind == '=';
      start = kind == '<' ? marker.start() : kind == '=' ? start : -1;
    }
    return starts;
  }
}
