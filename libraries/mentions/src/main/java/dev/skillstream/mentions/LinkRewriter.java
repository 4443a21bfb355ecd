package dev.skillstream.mentions;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns links to local files into mentions. No other byte changes, and a second run is a no-op. */
public final class LinkRewriter {
  private static final int MAX_PATH = 2_048;
  private static final Pattern WRAPPED =
      Pattern.compile("\\[\\[([^\\[\\]`\\r\\n]++)]]|<([^<>`\\r\\n]++)>");
  private static final Pattern OTHER_WIKI =
      Pattern.compile("(!)?\\[\\[([^\\[\\]|#\\\\\\r\\n]++)(\\\\?[|#][^\\[\\]\\r\\n]*+)?]]");
  private static final Pattern RELATIVE_FILE = Pattern.compile("(?!/)[^:]*\\.\\w{1,8}");
  private static final Pattern ASCII_PART = Pattern.compile("[\\w.].*\\w");
  // After a mention's bracket this would be a link's tail, in which a backtick opens no code span.
  private static final Pattern HIDES_CODE = Pattern.compile("\\([^\\s()`]*+(?:`|\\s++\")");
  private static final Pattern GAP = Pattern.compile("\\p{javaWhitespace}*+<?");
  private static final Pattern ESCAPE = Pattern.compile("\\\\([()\\[\\]_*<> ])");

  private final String text;
  private final String file;
  private final Function<String, @Nullable String> tokenFor;
  private final Consumer<String> dead;
  private final List<Edit> edits = new ArrayList<>();
  private final List<Edit> proseEdits = new ArrayList<>();
  private final Deque<Integer> openBrackets = new ArrayDeque<>();

  private int mentionEnd = -1;

  /** A path in a text, with the mention that it can become. */
  public record Found(int start, int end, String token) {}

  private LinkRewriter(
      String text,
      String file,
      Function<String, @Nullable String> tokenFor,
      Consumer<String> dead) {
    this.dead = dead;
    this.text = text;
    this.file = file;
    this.tokenFor = tokenFor;
  }

  /**
   * Rewrites the links of one file.
   *
   * @param file the text's path from the skill's root
   * @param tokenFor the mention for a path from the skill's root, which may start with {@code ../};
   *     null leaves the link as it is
   */
  public static String rewrite(
      String text, String file, Function<String, @Nullable String> tokenFor) {
    return rewrite(text, file, tokenFor, path -> {});
  }

  /**
   * Also tells {@code dead} of each link whose relative destination names a file that is not there.
   */
  public static String rewrite(
      String text,
      String file,
      Function<String, @Nullable String> tokenFor,
      Consumer<String> dead) {
    return replace(text, find(text, file, tokenFor, dead));
  }

  /** What {@link #rewrite} would replace, in text order. */
  public static List<Found> find(
      String text,
      String file,
      Function<String, @Nullable String> tokenFor,
      Consumer<String> dead) {
    return new LinkRewriter(text, file, tokenFor, dead)
        .run().stream()
            .map(edit -> new Found(edit.start(), edit.end(), edit.replacement()))
            .toList();
  }

  public static String replace(String text, List<Found> links) {
    return Edit.apply(
        text, links.stream().map(link -> new Edit(link.start, link.end, link.token)).toList());
  }

  /**
   * Wiki links to files that are there, in the forms that stay text: with an alias or a heading, or
   * as an embed.
   */
  public static List<Found> unhandledWikiLinks(
      String text, String file, Function<String, @Nullable String> tokenFor) {
    if (!text.contains("[[")) {
      return List.of();
    }
    List<MatchResult> matches =
        OTHER_WIKI
            .matcher(text)
            .results()
            .filter(match -> match.group(1) != null || match.group(3) != null)
            .toList();
    CodeRegions code = new CodeRegions(matches.isEmpty() ? "" : text);
    return matches.stream()
        .filter(match -> !code.contains(match.start()))
        .flatMap(
            match ->
                Stream.ofNullable(resolve(match.group(2).strip(), file, tokenFor))
                    .map(token -> new Found(match.start(), match.end(), token)))
        .toList();
  }

  /**
   * Looks up a path as it stands in a text: from the containing file, then from the skill's root.
   */
  static @Nullable String resolve(
      String written, String file, Function<String, @Nullable String> lookUp) {
    for (String path : List.of(FilePaths.decode(written).replace('\\', '/'), written)) {
      for (String base :
          path.startsWith("/") ? List.of("") : List.of(FilePaths.folderOf(file), "")) {
        String found = lookUp.apply(FilePaths.normalize(base + path));
        if (found != null) {
          return found;
        }
      }
    }
    return null;
  }

  /** The path within what a {@link Found} covers. */
  static String pathIn(String found) {
    Matcher wrapped = WRAPPED.matcher(found);
    return wrapped.matches()
        ? requireNonNullElse(wrapped.group(1), wrapped.group(2))
        : ESCAPE.matcher(found).replaceAll("$1");
  }

  private List<Edit> run() {
    CodeRegions code = new CodeRegions(text);
    Deque<Mention> mentions = new ArrayDeque<>(new TokenFinder(text).findAll());
    for (int at = 0; at < text.length(); ) {
      Mention mention = mentions.peek();
      if (mention != null && mention.start() <= at) {
        mentionEnd = mentions.remove().end();
        at = Math.max(at, mentionEnd);
      } else {
        at =
            code.contains(at)
                ? at + 1
                : step(at, mention == null ? text.length() : mention.start());
      }
    }
    edits.addAll(proseEdits);
    edits.sort(Comparator.comparingInt(Edit::start));
    return edits;
  }

  /** Handles what starts here, reading no further than the next mention; returns where to go on. */
  private int step(int at, int nextMention) {
    char c = text.charAt(at);
    int limit = Math.min(nextMention, at + MAX_PATH);
    if (c == '\\') {
      return at + 2;
    }
    if (isDestination(at) && !Character.isWhitespace(c) && c != '[') {
      return c == '<' ? at + 1 : destination(at, limit);
    }
    if (c == '[' || c == '<') {
      Matcher wrapped = WRAPPED.matcher(text).region(at, limit);
      if (wrapped.lookingAt() && (c == '[' || !wrapped.group().contains("="))) {
        return wrapped(wrapped);
      }
    }
    if (c == '[') {
      openBrackets.push(proseEdits.size());
    } else if (c == ']' && !openBrackets.isEmpty()) {
      // Text in brackets is a link's label, and stays one.
      proseEdits.subList(openBrackets.pop(), proseEdits.size()).clear();
    } else if (c == '\n' && (text.startsWith("\n", at + 1) || text.startsWith("\r\n", at + 1))) {
      openBrackets.clear();
    }
    return isPathCharacter(c) ? barePath(at, nextMention) : at + 1;
  }

  /**
   * A mention's own bracket closes no label, or a second run would find links that the first made.
   */
  private boolean isDestination(int at) {
    return Destinations.startsAt(text, at)
        && !(text.startsWith("(", mentionEnd)
            && at > mentionEnd
            && at - mentionEnd < MAX_PATH
            && GAP.matcher(text).region(mentionEnd + 1, at).matches());
  }

  private int destination(int start, int limit) {
    int end = Destinations.endOf(text, start, limit);
    int pathEnd = start;
    while (pathEnd < end && "#?".indexOf(text.charAt(pathEnd)) < 0) {
      pathEnd++;
    }
    String path = ESCAPE.matcher(text.substring(start, pathEnd)).replaceAll("$1");
    if (replace(edits, start, pathEnd, path)) {
      // A second run goes on from here too, after the mention, and must see the same.
      return pathEnd;
    } else if (RELATIVE_FILE.matcher(path).matches() && "${".indexOf(path.charAt(0)) < 0) {
      dead.accept(path);
    }
    return Math.max(end, start + 1);
  }

  private int wrapped(Matcher match) {
    String path = requireNonNullElse(match.group(1), match.group(2));
    // An embed (![[x]]) shows the file, which a plain path would not; <name> is an HTML tag.
    if (!text.startsWith("!", match.start() - 1) && (path.contains(".") || path.indexOf('/') > 0)) {
      mentionEnd = replace(proseEdits, match.start(), match.end(), path) ? match.end() : mentionEnd;
    }
    return match.end();
  }

  private int barePath(int start, int limit) {
    int end = start;
    while (end < limit && isPathCharacter(text.charAt(end))) {
      end++;
    }
    int pathEnd = end;
    while (pathEnd > start && text.charAt(pathEnd - 1) == '.') {
      pathEnd--;
    }
    String path = text.substring(start, pathEnd);
    // A bare path counts only with a folder in it, and not as the tail of a URL or a variable.
    boolean tail =
        (start > 0 && "$=#:?&\\<".indexOf(text.charAt(start - 1)) >= 0)
            || text.startsWith("<!", start - 2);
    if (!tail
        && path.indexOf('/') > 0
        && path.length() <= MAX_PATH
        && !replace(proseEdits, start, pathEnd, path)) {
      // Chinese and Japanese put no space between a path and the words around it.
      Matcher ascii = ASCII_PART.matcher(path);
      if (ascii.find()
          && ascii.group().indexOf('/') > 0
          && isIdeographic(path.substring(0, ascii.start()) + path.substring(ascii.end()))) {
        replace(proseEdits, start + ascii.start(), start + ascii.end(), ascii.group());
      }
    }
    return end;
  }

  private boolean replace(List<Edit> into, int start, int end, String written) {
    // A link to a folder can mean a sibling skill; a folder in running text is only talked about.
    boolean isLink = isDestination(start);
    if (written.isEmpty()
        || (written.endsWith("/") && !(isLink && written.contains("../")))
        || written.endsWith("\\")
        || written.endsWith(".")
        || written.startsWith("//")
        || (!isLink
            && HIDES_CODE
                .matcher(text)
                .region(end, Math.min(text.length(), end + MAX_PATH))
                .lookingAt())) {
      return false;
    }
    String token = resolve(written, file, tokenFor);
    return token != null && into.add(new Edit(start, end, token));
  }

  private static boolean isIdeographic(String around) {
    return !around.isEmpty() && around.chars().allMatch(c -> c >= 0x3040);
  }

  static boolean isPathCharacter(char c) {
    return Character.isLetterOrDigit(c) || "_./%@+~-".indexOf(c) >= 0;
  }
}
