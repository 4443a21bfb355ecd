package dev.skillstream.mentions;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A text for a plain text box, where each mention reads {@code [[@name]]}.
 *
 * @param tokens the stored mention that each name stands for
 */
public record NamedForm(String text, Map<String, String> tokens) {
  private static final Pattern NAME =
      Pattern.compile("(?<!\\\\)\\[\\[@([^\\[\\]`\\r\\n]{1,1000}+)]]");

  /** Mentions of deleted targets stay as they are stored. */
  public static NamedForm of(String stored, Map<String, Target> targets, String skillId) {
    Set<String> taken =
        NAME.matcher(stored)
            .results()
            .map(match -> match.group(1))
            .collect(Collectors.toCollection(HashSet::new));
    Map<String, String> names = new LinkedHashMap<>();
    Map<String, Integer> namesakes = new HashMap<>();
    String text =
        Mentions.replace(
            stored,
            Mentions.persisted(stored),
            mention -> {
              Target target = targets.get(mention.value());
              return target == null
                  ? null
                  : "[[@"
                      + names.computeIfAbsent(
                          mention.type().token(mention.value()),
                          token -> {
                            String plain = nameOf(target, skillId);
                            String name = plain;
                            while (!taken.add(name)) {
                              name =
                                  plain
                                      + " ("
                                      + (1 + namesakes.merge(plain, 1, Integer::sum))
                                      + ")";
                            }
                            return name;
                          })
                      + "]]";
            });
    Map<String, String> tokens = new LinkedHashMap<>();
    names.forEach((token, name) -> tokens.put(name, token));
    return new NamedForm(text, tokens);
  }

  /** What a target is called while the given skill is being edited. */
  public static String nameOf(Target target, String skillId) {
    return bracketless(NameStyle.label(target, skillId));
  }

  /** Without the characters that would end a name. */
  public static String bracketless(String name) {
    return name.replace('[', '(').replace(']', ')').replace('`', '\'');
  }

  /** A name where a mention can stand. Its line counts from 1. */
  public record Use(String name, int start, int end, int line) {}

  /** The names outside code and frontmatter, in text order. */
  public List<Use> uses() {
    List<Use> uses = new ArrayList<>();
    CodeRegions code = null;
    int line = 1;
    int counted = 0;
    for (Matcher match = NAME.matcher(text); match.find(); ) {
      code = code == null ? new CodeRegions(text) : code;
      for (; counted < match.start(); counted++) {
        line += text.charAt(counted) == '\n' ? 1 : 0;
      }
      if (!code.contains(match.start())) {
        uses.add(new Use(match.group(1), match.start(), match.end(), line));
      }
    }
    return uses;
  }

  /** The stored form. A name that stands for nothing, or stands in code, is plain text. */
  public String toStorage() {
    return Edit.apply(
        text,
        uses().stream()
            .filter(use -> tokens.containsKey(use.name))
            .map(use -> new Edit(use.start, use.end, tokens.getOrDefault(use.name, "")))
            .collect(Collectors.toCollection(ArrayList::new)));
  }
}
