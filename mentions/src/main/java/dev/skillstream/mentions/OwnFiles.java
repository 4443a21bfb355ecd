package dev.skillstream.mentions;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds where code spans and code blocks name the files of the text's own skill. */
public final class OwnFiles {
  private static final Pattern PATH = Pattern.compile("[\\p{L}\\d_.-][\\p{L}\\d_./-]*+");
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
    for (Matcher path = PATH.matcher(text); path.find(); ) {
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

  private static @Nullable String resolve(String written, String file, Set<String> paths) {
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
