package dev.skillstream.review;

import static java.util.Objects.requireNonNull;

import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.WrittenPath;
import org.jspecify.annotations.Nullable;

/**
 * One place in a text that may lead to a skill or a file: a path or a name.
 *
 * @param guess the name, or the name of a skill's folder in the path
 * @param base in a manifest, the folder that the path starts at
 */
record Place(
    int start,
    int end,
    int line,
    String written,
    @Nullable WrittenPath path,
    @Nullable Guess guess,
    String base) {
  static Place of(WrittenPath path, String base, Lines lines) {
    return new Place(
        path.start(),
        path.end(),
        lines.numberAt(path.start()),
        lines.between(path.start(), path.end()),
        path,
        null,
        base);
  }

  static Place of(Guess guess, Lines lines) {
    Name name = guess.name();
    int start = name.start() - (name.prefix() == null ? 0 : name.prefix().length() + 1);
    return new Place(
        start, name.end(), name.line(), lines.between(start, name.end()), null, guess, "");
  }

  Place through(Guess folder) {
    return new Place(start, end, line, written, path, folder, base);
  }

  Name name() {
    return requireNonNull(guess).name();
  }

  boolean isLink() {
    return path != null && path.setting() == WrittenPath.Setting.LINK;
  }

  WrittenPath.Anchor anchor() {
    return path == null ? WrittenPath.Anchor.NONE : path.anchor();
  }

  /** What two places have in common if they say the same. */
  String key() {
    return path == null || path.heading() == null ? written : written + "#" + path.heading();
  }
}
