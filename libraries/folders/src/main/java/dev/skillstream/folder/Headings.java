package dev.skillstream.folder;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.finding.Finding;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds links to a heading that a file does not have. */
public final class Headings {
  private static final Pattern FRAGMENT = Pattern.compile("#([^\\s)>\"']{1,200}+)");
  private static final Pattern HEADING =
      Pattern.compile("(?m)^[ >]*+#{1,6}+[ \\t]++(.*+)$|^(.++)\\R[=-]{2,}+[ \\t]*+$");
  private static final Pattern ANCHOR =
      Pattern.compile("\\b(?:id|name)=[\"']?+([^\\s\"'>]++)|\\{#([^\\s}]++)");

  private Headings() {}

  /** Among the links between a skill's own files. */
  static List<Finding> missing(SkillFolder skill, Map<String, LinkedText> texts) {
    List<Finding> notes = new ArrayList<>();
    Map<String, Set<String>> anchors = new HashMap<>();
    texts.forEach(
        (file, linked) -> {
          String text = linked.text();
          for (Mention mention : text.contains("]]#") ? Mentions.scan(text) : List.<Mention>of()) {
            Matcher fragment = FRAGMENT.matcher(text).region(mention.end(), text.length());
            LinkedText target =
                mention.form() == Mention.Form.DRAFT && mention.value().endsWith(".md")
                    ? texts.get(mention.value())
                    : null;
            if (target != null && fragment.lookingAt()) {
              String wanted = FilePaths.decode(fragment.group(1));
              if (!has(
                  anchors.computeIfAbsent(mention.value(), same -> anchorsOf(target.written())),
                  wanted)) {
                notes.add(
                    Finding.note(
                        "missing-heading",
                        mention.value() + " has no heading #" + wanted,
                        file,
                        skill.lineInFile(file, mention.line()),
                        "link to one of its headings, or to the whole file"));
              }
            }
          }
        });
    return notes;
  }

  /**
   * Whether what follows a link's # leads anywhere in a text with these {@link #anchorsOf anchors}.
   */
  public static boolean has(Set<String> anchors, String wanted) {
    // A repeated heading's anchor ends in a number.
    return wanted.matches("(?i)|top|L\\d.*")
        || anchors.contains(plain(wanted))
        || anchors.contains(plain(wanted.replaceFirst("-\\d+$", "")));
  }

  public static Set<String> anchorsOf(String text) {
    return Stream.concat(HEADING.matcher(text).results(), ANCHOR.matcher(text).results())
        .map(
            match ->
                plain(
                    requireNonNullElse(match.group(1), match.group(2))
                        .replaceAll("]\\([^)]*+\\)|<[^>]*+>", "")))
        .collect(Collectors.toSet());
  }

  /**
   * Renderers differ in what they make of spaces and punctuation, so only letters and digits count.
   */
  private static String plain(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
