package dev.skillstream.mentions;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges a word by the words beside it: the other entries of its list or column, and the other
 * names that start with a slash.
 */
final class Neighbours {
  private static final int REACH_IN_LINES = 2;
  private static final Pattern SLASHED =
      Pattern.compile("(?<![^\\s`\"'(*\\[|])/([a-z\\d][\\w-]{0,60}+)(/|\\.[a-z]|\\?\\w)?");

  private final Map<String, List<Entry>> lists = new LinkedHashMap<>();
  private final NavigableMap<Integer, Set<String>> slashedByLine = new TreeMap<>();
  private final BitSet linesWithRoutes = new BitSet();
  private int entries;

  /**
   * @param marked whether it is in a code span or in bold
   */
  private record Entry(Name name, boolean marked) {}

  void addEntry(String list, Name name, boolean marked) {
    if (entries++ < 2 * Names.LIMIT) {
      lists.computeIfAbsent(list, same -> new ArrayList<>()).add(new Entry(name, marked));
    }
  }

  /** Notes the words after a slash in a line, and whether one of them is plainly a route. */
  void readSlashes(String text, int start, int end, int line) {
    String part = text.substring(start, end);
    Matcher slashed = SLASHED.matcher(part).useTransparentBounds(true);
    for (int at = part.indexOf('/'); at >= 0; at = part.indexOf('/', at + 1)) {
      if (!slashed.region(at, part.length()).lookingAt()) {
        continue;
      }
      at = slashed.end() - 1;
      Set<String> words = slashedByLine.computeIfAbsent(line, same -> new LinkedHashSet<>());
      if (slashed.group(2) != null || Cues.ROUTES.contains(slashed.group(1))) {
        linesWithRoutes.set(line);
      } else if (words.size() < 3 && !Cues.AGENT_COMMANDS.contains(slashed.group(1))) {
        words.add(slashed.group(1));
      }
    }
  }

  /** For a name after a slash that no verb introduces. Null if it stands among routes. */
  @Nullable Guess judgeSlash(Name name) {
    int route = linesWithRoutes.nextSetBit(Math.max(0, name.line() - REACH_IN_LINES));
    if (route >= 0 && route <= name.line() + REACH_IN_LINES && !Cues.ROUTES.contains(name.key())) {
      return null;
    }
    if (name.key().contains("-")) {
      return Guess.of(name, Guess.Certainty.PROBABLE);
    }
    List<String> others =
        slashedByLine.getOrDefault(name.line(), Set.of()).stream()
            .filter(word -> !word.equals(name.key()))
            .limit(1)
            .toList();
    return new Guess(name, Guess.Certainty.DOUBTFUL, others);
  }

  /** The entries that nothing else has taken for names, each with the two entries nearest to it. */
  List<Guess> guesses(Set<Integer> takenStarts) {
    List<Guess> guesses = new ArrayList<>();
    Set<Integer> taken = new HashSet<>(takenStarts);
    for (List<Entry> list : lists.values()) {
      for (int i = 0; i < list.size(); i++) {
        Entry entry = list.get(i);
        int at = i;
        List<String> beside =
            IntStream.of(-1, 1, -2, 2)
                .map(step -> at + step)
                .filter(other -> other >= 0 && other < list.size())
                .mapToObj(other -> list.get(other).name.key())
                .filter(key -> !key.equals(entry.name.key()))
                .distinct()
                .limit(2)
                .toList();
        if (beside.size() >= (entry.marked ? 1 : 2) && taken.add(entry.name.start())) {
          guesses.add(
              new Guess(
                  entry.name,
                  entry.marked && beside.size() == 2
                      ? Guess.Certainty.PROBABLE
                      : Guess.Certainty.DOUBTFUL,
                  beside));
        }
      }
    }
    return guesses;
  }
}
