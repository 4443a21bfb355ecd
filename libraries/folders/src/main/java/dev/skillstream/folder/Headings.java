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

/** Finds links to a heading that a skill's own file does not have. */
final class Headings {
  private static final Pattern FRAGMENT = Pattern.compile("#([^\\s)>\"']{1,200}+)");
  private static final Pattern HEADING =
      Pattern.compile("(?m)^[ >]*+#{1,6}+[ \\t]++(.*+)$|^(.++)\\R[=-]{2,}+[ \\t]*+$");
  private static final Pattern ANCHOR =
      Pattern.compile("\\b(?:id|name)=[\"']?+([^\\s\"'>]++)|\\{#([^\\s}]++)");

  private Headings() {}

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
            if (target != null
                && fragment.lookingAt()
                && !fragment.group(1).matches("(?i)top|L\\d.*")) {
              Set<String> known =
                  anchors.computeIfAbsent(mention.value(), same -> anchorsOf(target.written()));
              String wanted = FilePaths.decode(fragment.group(1));
              // A repeated heading's anchor ends in a number.
              if (!known.contains(plain(wanted))
                  && !known.contains(plain(wanted.replaceFirst("-\\d+$", "")))) {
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

  private static Set<String> anchorsOf(String text) {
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
