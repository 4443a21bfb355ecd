package dev.skillstream.mentions;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds skills in a file that is not markdown: paths into them, and {@code $name} in an agent's
 * settings.
 */
public final class ScriptNames {
  private static final Pattern SCRIPT =
      Pattern.compile("(?i)scripts/[^.]*+|.*\\.(?:sh|bash|zsh|ps1|py|rb|pl|[cm]?[jt]s|ya?ml|toml)");
  private static final Pattern PATH =
      Pattern.compile("(\\.\\./|(?<![\\w-])skills/)([a-z\\d][\\w-]{0,99}+)/([\\w./-]{0,200}+)");
  private static final Pattern INSIDE =
      Pattern.compile("SKILL\\.md|(?:references?|scripts|assets)(?:/.*)?");
  private static final Pattern DOLLAR =
      Pattern.compile("(?<![\\w$])\\$([a-z\\d][a-z\\d-]{0,99}+)(?![\\w{(])");

  private ScriptNames() {}

  /** Whether a resource at this path is searched by {@link #find}. */
  public static boolean isScanned(String path) {
    return SCRIPT.matcher(path).matches();
  }

  /** In text order. */
  public static List<Name> find(String script, String file) {
    String text = Names.plain(script);
    boolean settings = file.startsWith("agents/");
    int depth = (int) file.chars().filter(c -> c == '/').count();
    List<Name> found = new ArrayList<>();
    Next lineFeed = new Next(text, '\n');
    int line = 1;
    for (int start = 0;
        start < text.length() && found.size() < Names.LIMIT;
        start = lineFeed.from(start) + 1, line++) {
      int end = lineFeed.from(start);
      for (Matcher path = PATH.matcher(text).region(start, end); path.find(); ) {
        Spot spot = new Spot(text, start, end, path.start(2), path.end(2));
        String rest = path.group(3).replaceFirst("[./]+$", "");
        // A script may run from its own folder or from the skill's, so one climb can be enough.
        boolean leaves = spot.follows("../".repeat(depth + 1)) || INSIDE.matcher(rest).matches();
        if ((leaves || spot.follows("skills/"))
            && !spot.isIn(Cues.NOT_A_NAME)
            && !spot.isPrecededBy(Cues.IN_A_URL)) {
          found.add(
              new Name(
                  spot.start(),
                  spot.end(),
                  line,
                  spot.lower(),
                  Name.Form.PATH,
                  true,
                  false,
                  rest.isEmpty() || rest.equals(Drafts.MAIN_FILE) ? null : rest));
        }
      }
      for (Matcher dollar = DOLLAR.matcher(text).region(start, settings ? end : start);
          dollar.find(); ) {
        found.add(
            new Spot(text, start, end, dollar.start(1), dollar.end(1))
                .as(Name.Form.DOLLAR, line, false, false));
      }
    }
    return found.stream().sorted(Comparator.comparingInt(Name::start)).limit(Names.LIMIT).toList();
  }
}
