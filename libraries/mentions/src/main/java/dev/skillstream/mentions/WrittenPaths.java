package dev.skillstream.mentions;

import dev.skillstream.mentions.WrittenPath.Anchor;
import dev.skillstream.mentions.WrittenPath.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds everything in a text that may be a path, in linear time and without knowing which files
 * exist. {@link LinkRewriter} finds the part of these that can become mentions.
 */
public final class WrittenPaths {
  private static final int MAX_PATH = 600;
  private static final int MAX_LABEL = 300;
  private static final int MAX_VARIABLE = 80;
  private static final String VARIABLE =
      "(?:\\$\\{[^{}\\s]++}|\\$\\w++|\\{\\{?[\\w -]++}}?|<[\\w -]++>)\"?";
  private static final Pattern VARIABLE_BEFORE = Pattern.compile(VARIABLE + "$");
  private static final Pattern VARIABLE_FIRST = Pattern.compile(VARIABLE + "(?=/)");
  private static final Pattern SKILL =
      Pattern.compile(
          "(?i)\\W*(?:(?:claude_|this.)?skill.?(?:dir|directory|root|path|folder)|basedir)\\b.*");
  private static final Pattern PLUGIN = Pattern.compile("\\W*(?:[A-Z]+_)?PLUGIN_ROOT\\b.*");
  private static final Pattern FILE_NAME = Pattern.compile(".*\\w\\.[A-Za-z]\\w{0,7}");

  private final String text;
  private final @Nullable CodeRegions code;
  private final List<WrittenPath> found = new ArrayList<>();

  private WrittenPaths(String text, boolean markdown) {
    this.text = text;
    code = markdown ? new CodeRegions(text) : null;
  }

  /** In text order. */
  public static List<WrittenPath> find(String text, boolean markdown) {
    WrittenPaths paths = new WrittenPaths(text, markdown);
    for (int at = 0; at < text.length(); ) {
      at = paths.step(at);
    }
    return paths.found;
  }

  private int step(int at) {
    char c = text.charAt(at);
    if (c > ' '
        && "[<".indexOf(c) < 0
        && settingAt(at) == Setting.PROSE
        && Destinations.startsAt(text, at)) {
      return link(at);
    }
    if (!isPathCharacter(c)) {
      return at + 1;
    }
    int end = at;
    boolean dividers = false;
    for (; end < text.length() && isPathCharacter(text.charAt(end)); end++) {
      dividers |= "./".indexOf(text.charAt(end)) >= 0;
    }
    if (text.startsWith("://", end)) {
      while (end < text.length() && " \t\r\n)]>`\"'".indexOf(text.charAt(end)) < 0) {
        end++;
      }
    } else if (dividers && end - at <= MAX_PATH) {
      bare(at, end);
    }
    return end;
  }

  private int link(int start) {
    int end = Destinations.endOf(text, start, Math.min(text.length(), start + MAX_PATH));
    int pathEnd = start;
    while (pathEnd < end && "#?".indexOf(text.charAt(pathEnd)) < 0) {
      pathEnd++;
    }
    Matcher variable = VARIABLE_FIRST.matcher(text).region(start, pathEnd);
    Anchor anchor = Anchor.NONE;
    int from = start;
    if (variable.lookingAt()) {
      anchor = anchorOf(variable.group());
      from = variable.end() + 1;
    } else if (text.startsWith("/", start)) {
      anchor = Anchor.PROJECT;
      from++;
    }
    String path = from < pathEnd ? LinkRewriter.pathIn(text.substring(from, pathEnd)) : "";
    String before = text.substring(Math.max(0, start - MAX_LABEL), start);
    int label = before.endsWith("](") ? before.lastIndexOf('[') : -1;
    int labelStart = label < 0 ? from : start - before.length() + label + 1;
    // A path in a label only names the link, wherever that leads.
    while (!found.isEmpty()
        && found.get(found.size() - 1).start() >= labelStart
        && found.get(found.size() - 1).setting() != Setting.LINK) {
      found.remove(found.size() - 1);
    }
    if (!path.isEmpty() && !path.contains(":") && !path.startsWith("/")) {
      found.add(
          new WrittenPath(
              from,
              pathEnd,
              path,
              anchor,
              Setting.LINK,
              pathEnd < end && text.charAt(pathEnd) == '#'
                  ? text.substring(pathEnd + 1, end)
                  : null,
              labelStart));
    }
    return Math.max(end, start + 1);
  }

  private void bare(int start, int runEnd) {
    int end = runEnd;
    while (end > start && text.charAt(end - 1) == '.') {
      end--;
    }
    char previous = start == 0 ? ' ' : text.charAt(start - 1);
    String word = text.substring(start, end);
    int slash = word.indexOf('/');
    if ("#?&\\".indexOf(previous) >= 0
        || text.startsWith("new:", start - 4)
        || (slash < 0 && !FILE_NAME.matcher(word).matches())) {
      return;
    }
    Anchor anchor = Anchor.NONE;
    int from = start;
    if (slash == 0 || (slash > 0 && (previous == '$' || word.startsWith("~")))) {
      Matcher variable =
          VARIABLE_BEFORE.matcher(text).region(Math.max(0, start - MAX_VARIABLE), start + slash);
      anchor = variable.find() ? anchorOf(variable.group()) : Anchor.ELSEWHERE;
      from += slash + 1;
    } else if (word.startsWith("@")) {
      anchor = Anchor.IMPORT;
      from++;
    }
    String path = text.substring(from, end);
    // Neither a command such as /plan nor a closing tag is a path.
    if (!path.isEmpty() && (anchor != Anchor.ELSEWHERE || path.contains("/"))) {
      found.add(new WrittenPath(from, end, path, anchor, settingAt(start), null, from));
    }
  }

  private static Anchor anchorOf(String variable) {
    if (SKILL.matcher(variable).matches()) {
      return Anchor.SKILL;
    }
    return PLUGIN.matcher(variable).matches()
        ? Anchor.PLUGIN
        : variable.contains("PROJECT_DIR") ? Anchor.PROJECT : Anchor.ELSEWHERE;
  }

  private Setting settingAt(int at) {
    return code == null || code.isInBlock(at)
        ? Setting.BLOCK
        : code.contains(at) ? Setting.SPAN : Setting.PROSE;
  }

  /** Chinese and Japanese put no space between a path and the words around it. */
  private static boolean isPathCharacter(char c) {
    return c < 0x3040 && LinkRewriter.isPathCharacter(c);
  }
}
