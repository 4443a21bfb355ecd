package dev.skillstream.review;

import dev.skillstream.folder.PluginManifest;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.WrittenPath;
import dev.skillstream.mentions.WrittenPaths;
import dev.skillstream.naming.NamedTexts;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A text that may refer to skills.
 *
 * @param file the path that the scanners are given: its own in its skill, or one of the same kind
 */
record SourceText(Origin origin, String file, String content, NamedTexts named) {
  private static final Pattern WORD =
      Pattern.compile("(?<![\\w/.:@\\[-])[a-z\\d][\\w-]*+(?!/|\\.\\w)");

  /** One outside every skill. */
  static SourceText of(Origin origin, String content) {
    boolean script = origin.role() == Role.PART && !origin.path().matches("(?is).*\\.(md|toml)");
    String header = content.substring(0, FrontmatterBlock.end(content));
    return new SourceText(
        origin, script ? "scripts/hook" : "text.md", content, NamedTexts.of(header, Set.of(), ""));
  }

  boolean isMarkdown() {
    return origin.role() != Role.MANIFEST && Mentions.isScanned(file);
  }

  SourceText with(String other) {
    return new SourceText(origin, file, other, named);
  }

  /** In text order. */
  List<Place> places() {
    return places(Set.of());
  }

  /** The same, with every other use of some names as a doubtful place. */
  List<Place> places(Set<String> formerNames) {
    Lines lines = new Lines(content);
    if (origin.role() == Role.MANIFEST) {
      return listed(lines);
    }
    if (Role.hasOnlyLinks(origin)) {
      return WrittenPaths.find(content, true).stream()
          .map(path -> Place.of(path, "", lines))
          .filter(Place::isLink)
          .toList();
    }
    NavigableMap<Integer, Place> places = new TreeMap<>();
    for (WrittenPath path : WrittenPaths.find(content, isMarkdown())) {
      places.put(path.start(), Place.of(path, "", lines));
    }
    for (Guess guess : named.skillsIn(content, file)) {
      Name name = guess.name();
      Map.Entry<Integer, Place> before = places.floorEntry(name.start());
      Place around =
          before != null && before.getValue().end() > name.start() ? before.getValue() : null;
      if (around != null && name.form() == Name.Form.PATH) {
        places.put(around.start(), around.through(guess));
      } else if (name.form() != Name.Form.LABEL
          && name.form() != Name.Form.PATH
          && (around == null || !around.isLink())) {
        // In "use a-skill/b-skill" the names say more than the path.
        places.remove(around == null || around.guess() != null ? -1 : around.start());
        places.put(name.start(), Place.of(guess, lines));
      }
    }
    for (Matcher word = WORD.matcher(formerNames.isEmpty() || !isMarkdown() ? "" : content);
        word.find(); ) {
      Map.Entry<Integer, Place> before = places.floorEntry(word.start());
      if (formerNames.contains(word.group())
          && !named.ignored().contains(word.group())
          && (before == null || before.getValue().end() <= word.start())) {
        Name name =
            new Name(
                word.start(),
                word.end(),
                lines.numberAt(word.start()),
                word.group(),
                Name.Form.PROSE,
                false,
                false,
                null);
        places.put(
            word.start(), Place.of(new Guess(name, Guess.Certainty.DOUBTFUL, List.of()), lines));
      }
    }
    // A script's other paths start wherever it is run.
    return places.values().stream()
        .filter(
            place ->
                isMarkdown()
                    || place.guess() != null
                    || place.anchor() == WrittenPath.Anchor.PLUGIN
                    || place.anchor() == WrittenPath.Anchor.SKILL)
        .toList();
  }

  private List<Place> listed(Lines lines) {
    return PluginManifest.parse(content).entries().stream()
        .flatMap(
            entry ->
                Stream.concat(
                    Stream.ofNullable(entry.source()),
                    entry.lists().values().stream().flatMap(List::stream)))
        .filter(
            listed ->
                !listed.written().isEmpty()
                    && !listed.written().contains("*")
                    && content.startsWith(listed.written(), listed.start()))
        .map(
            listed ->
                Place.of(
                    new WrittenPath(
                        listed.start(),
                        listed.start() + listed.written().length(),
                        listed.written(),
                        WrittenPath.Anchor.NONE,
                        WrittenPath.Setting.LINK,
                        null,
                        listed.start()),
                    listed.base(),
                    lines))
        .sorted(Comparator.comparingInt(Place::start))
        .toList();
  }
}
