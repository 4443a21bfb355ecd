package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Git's measure of similarity, by which {@link Renames} are found: the share of bytes in lines that
 * two texts have in common. It is taken over a whole folder, since a rename often rewrites
 * SKILL.md.
 */
public final class Likeness {
  private static final double ENOUGH = 0.5;

  /** A longer line counts in pieces, so that one changed word does not undo a paragraph. */
  private static final int PIECE = 64;

  /** Other files are evidence by themselves only from this many bytes on. */
  private static final int TELLING = 200;

  /** Unrelated skills share these. */
  private static final Pattern BOILERPLATE =
      Pattern.compile("(?i)(.*/)?(licen[cs]e|notice|copying)[^/]*");

  /** The bytes in each distinct piece, by its hash. */
  private final Map<Long, Integer> main = new HashMap<>();

  private final Map<Long, Integer> others = new HashMap<>();

  private Likeness() {}

  public static Likeness ofFile(byte[] bytes) {
    Likeness likeness = new Likeness();
    count(bytes, likeness.main);
    return likeness;
  }

  /** Of a skill's files, by path. Its frontmatter counts only if it has no body. */
  public static Likeness ofSkill(Map<String, Supplier<byte[]>> files) {
    Likeness likeness = new Likeness();
    files.forEach(
        (path, bytes) -> {
          if (path.equalsIgnoreCase(Drafts.MAIN_FILE)) {
            String text = new String(bytes.get(), UTF_8);
            String body = text.substring(FrontmatterBlock.end(text));
            count(
                (body.isBlank() ? text.replaceAll("(?m)^(---|name:).*$", "") : body)
                    .getBytes(UTF_8),
                likeness.main);
          } else if (!BOILERPLATE.matcher(path).matches()) {
            count(bytes.get(), likeness.others);
          }
        });
    return likeness;
  }

  /** Also of a folder that is no valid skill. */
  public static Likeness of(SkillFolder folder) {
    Map<String, Supplier<byte[]>> files = new HashMap<>();
    try {
      new FolderWalk(
              folder.root(),
              path -> folder.skipped().contains(FolderWalk.relative(folder.root(), path)),
              new ArrayList<>())
          .files()
          .forEach((path, file) -> files.put(path, () -> read(file)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ofSkill(files);
  }

  public static byte[] read(Path file) {
    try {
      return Files.size(file) > Limits.FILE_SIZE ? new byte[0] : Files.readAllBytes(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void count(byte[] bytes, Map<Long, Integer> pieces) {
    long hash = 0;
    int length = 0;
    for (int at = 0; at <= bytes.length; at++) {
      boolean ends = at == bytes.length || bytes[at] == '\n';
      if (!ends && bytes[at] != '\r') {
        hash = hash * 1_000_003 + bytes[at];
        length++;
      }
      if (length == PIECE || (ends && length > 0)) {
        pieces.merge(hash, length, Integer::sum);
        hash = 0;
        length = 0;
      }
    }
  }

  /** The hashes of its pieces. */
  Stream<Long> pieces() {
    return Stream.concat(main.keySet().stream(), others.keySet().stream());
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Likeness that && main.equals(that.main) && others.equals(that.others);
  }

  @Override
  public int hashCode() {
    return Objects.hash(main, others);
  }

  public boolean resembles(Likeness other) {
    return to(other) > 0;
  }

  /** Zero unless the whole, SKILL.md or the other files are at least half the same. */
  double to(Likeness other) {
    double inMain = shared(main, other.main);
    double inOthers = shared(others, other.others);
    double whole =
        (inMain + inOthers)
            / Math.max(
                1, Math.max(size(main) + size(others), size(other.main) + size(other.others)));
    boolean enough =
        whole >= ENOUGH
            || (inMain > 0 && inMain >= ENOUGH * Math.max(size(main), size(other.main)))
            || (inOthers >= TELLING
                && inOthers >= ENOUGH * Math.max(size(others), size(other.others)));
    return enough ? whole : 0;
  }

  private static long shared(Map<Long, Integer> one, Map<Long, Integer> other) {
    long bytes = 0;
    for (Map.Entry<Long, Integer> piece : one.entrySet()) {
      bytes += Math.min(piece.getValue(), other.getOrDefault(piece.getKey(), 0));
    }
    return bytes;
  }

  private static long size(Map<Long, Integer> pieces) {
    long bytes = 0;
    for (int size : pieces.values()) {
      bytes += size;
    }
    return bytes;
  }
}
