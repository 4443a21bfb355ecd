package dev.skillstream.mentions;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds where code spans and code blocks name the files of the text's own skill. */
public final class OwnFiles {
  private static final Pattern PATH = Pattern.compile("[\\p{L}\\d_.-][\\p{L}\\d_./-]*+");
  private static final Pattern USUAL_FILE =
      Pattern.compile("`(?:\\./)?((?:references|scripts|assets)/[\\w./-]{1,80}\\.\\w{1,8})`");
  private static final int MAX_PATH = 600;

  private OwnFiles() {}

  /**
   * The first place of each, in text order. A path may start at the text's folder, at the skill's
   * root, or anywhere above that, as in {@code $SKILL_DIR/scripts/run.py}.
   */
  public static List<Name> find(String text, String file, Set<String> paths, String ownName) {
    if (paths.isEmpty()) {
      return List.of();
    }
    CodeRegions code = new CodeRegions(text);
    Map<String, Name> found = new LinkedHashMap<>();
    Next lineFeed = new Next(Names.plain(text), '\n');
    int line = 1;
    int counted = 0;
    Matcher path = PATH.matcher(text);
    Next dot = new Next(text, '.');
    Next slash = new Next(text, '/');
    // Only a word with a dot or a slash can be a path, so the search skips to the next such word.
    for (int from = 0; ; from = path.end()) {
      int start = Math.min(dot.from(from), slash.from(from));
      while (start > from && text.charAt(start - 1) > ' ') {
        start--;
      }
      if (!path.find(start)) {
        break;
      }
      String target =
          code.contains(path.start()) && path.end() - path.start() <= MAX_PATH
              ? resolve(path.group(), file, paths)
              : null;
      if (target != null && !target.equals(file)) {
        for (; lineFeed.from(counted) < path.start(); counted = lineFeed.from(counted) + 1) {
          line++;
        }
        found.putIfAbsent(
            target,
            new Name(
                path.start(), path.end(), line, ownName, Name.Form.FILE, false, false, target));
      }
    }
    return List.copyOf(found.values());
  }

  /**
   * Where a code span holds nothing but the path of a file in one of a skill's usual folders, and
   * the skill has no such file. Each is given with its path as its key.
   */
  public static List<Name> missing(String text, String file, Set<String> paths) {
    List<MatchResult> spans = new ArrayList<>();
    Matcher usual = USUAL_FILE.matcher(text);
    for (int at = text.indexOf('`'); at >= 0; at = text.indexOf('`', at + 1)) {
      if (usual.region(at, text.length()).lookingAt()) {
        at = usual.end() - 1;
        if (resolve(usual.group(1), file, paths) == null) {
          spans.add(usual.toMatchResult());
        }
      }
    }
    if (spans.isEmpty()) {
      return List.of();
    }
    BitSet fenced = new BitSet();
    Blocks.scan(
        text, 0, (kind, start, end) -> fenced.set(start, kind == Blocks.Kind.CODE ? end : start));
    Next lineFeed = new Next(Names.plain(text), '\n');
    Map<String, Name> found = new LinkedHashMap<>();
    int line = 1;
    int counted = 0;
    for (MatchResult span : spans) {
      for (; lineFeed.from(counted) < span.start(); counted = lineFeed.from(counted) + 1) {
        line++;
      }
      String path = span.group(1);
      // In a skill that has no scripts of its own, "scripts/build.sh" is most likely the project's.
      boolean ours =
          path.startsWith("references/")
              || paths.stream()
                  .anyMatch(own -> own.startsWith(path.substring(0, path.indexOf('/') + 1)));
      if (ours && !fenced.get(span.start()) && found.size() < Names.LIMIT) {
        found.putIfAbsent(
            path,
            new Name(span.start(1), span.end(1), line, path, Name.Form.FILE, false, true, path));
      }
    }
    return List.copyOf(found.values());
  }

  /** The file that a path means, by the rule of {@link #find}; null if none. */
  public static @Nullable String resolve(String written, String file, Set<String> paths) {
    if (written.indexOf('.') < 0 && written.indexOf('/') < 0) {
      return null;
    }
    String beside = FilePaths.normalize(FilePaths.folderOf(file) + written);
    if (paths.contains(beside)) {
      return beside;
    }
    String rest = FilePaths.normalize(written);
    // A bare file name at the end of a longer path is some other folder's.
    while (!paths.contains(rest)
        && !rest.startsWith("../")
        && rest.indexOf('/') != rest.lastIndexOf('/')) {
      rest = rest.substring(rest.indexOf('/') + 1);
    }
    return paths.contains(rest) ? rest : null;
  }
}
