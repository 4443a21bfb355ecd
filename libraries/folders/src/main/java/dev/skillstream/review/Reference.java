package dev.skillstream.review;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.SkillFolder;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.LinkRewriter;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.naming.NamedTexts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A place in a text that leads to a skill or a file.
 *
 * @param start where it stands in the whole file
 * @param targetFile empty for a file outside every skill, whose path is then the {@code
 *     targetPlace}
 */
public record Reference(
    String file,
    int line,
    int start,
    int end,
    Kind kind,
    String written,
    String targetPlace,
    String targetFile) {
  /** How it leads there. */
  public enum Kind {
    /** A link or a path that an import turns into a mention. */
    LINK,
    /** A skill's name. */
    NAME,
    /** A skill's folder, in a path that stands in code. */
    FOLDER,
    /** One of the skill's own files, in code. */
    FILE
  }

  /** The references of the skill at a place. */
  public static List<Reference> of(SkillCollection collection, String place) throws IOException {
    SkillFolder skill = collection.at(place);
    return skill.isReadable()
        ? in(
            skill.wholeTexts(),
            skill.named().ignored(),
            collection,
            place,
            path -> false,
            collection::knows)
        : List.of();
  }

  /**
   * What some texts would lead to if they were those of the skill at a place.
   *
   * @param known says which names count as skills' where they are the neighbours of another
   * @param outside says which other paths from the collection's folder are files
   */
  static List<Reference> in(
      Map<String, String> texts,
      Set<String> ignored,
      SkillCollection collection,
      String place,
      Predicate<String> outside,
      Predicate<String> known) {
    List<Reference> all = new ArrayList<>();
    SkillFolder own = collection.skills().get(place);
    NamedTexts named = new NamedTexts(own == null ? Set.of() : own.files().keySet(), "", ignored);
    texts.forEach(
        (file, text) -> {
          NavigableMap<Integer, Reference> found = new TreeMap<>();
          int[] lineStarts = lineStarts(text);
          int body = file.equals(Drafts.MAIN_FILE) ? FrontmatterBlock.end(text) : 0;
          for (LinkRewriter.Found link :
              LinkRewriter.find(
                  Mentions.isScanned(file) ? text.substring(body) : "",
                  file,
                  path -> tokenOf(collection, FilePaths.normalize(place + "/" + path), outside),
                  dead -> {})) {
            String[] target = link.token().split("\0", -1);
            int start = body + link.start();
            int line = Arrays.binarySearch(lineStarts, start);
            found.put(
                start,
                new Reference(
                    file,
                    line < 0 ? -line - 1 : line + 1,
                    start,
                    body + link.end(),
                    Kind.LINK,
                    text.substring(start, body + link.end()),
                    target[0],
                    target[1]));
          }
          for (Name name :
              named.in(text, file).stream()
                  .filter(guess -> guess.counts(known))
                  .map(Guess::name)
                  .filter(name -> name.form() != Name.Form.FILE || !name.plain())
                  .toList()) {
            String target = name.form() == Name.Form.FILE ? place : collection.named(name.key());
            Map.Entry<Integer, Reference> around = found.floorEntry(name.start());
            if (target != null && (around == null || around.getValue().end <= name.start())) {

              String path = name.path() == null ? null : collection.at(target).fileAt(name.path());
              Kind kind =
                  name.form() == Name.Form.FILE
                      ? Kind.FILE
                      : name.form() == Name.Form.PATH ? Kind.FOLDER : Kind.NAME;
              found.put(
                  name.start(),
                  new Reference(
                      file,
                      name.line(),
                      name.start(),
                      name.end(),
                      kind,
                      text.substring(name.start(), name.end()),
                      target,
                      requireNonNullElse(path, Drafts.MAIN_FILE)));
            }
          }
          all.addAll(found.values());
        });
    return all;
  }

  private static @Nullable String tokenOf(
      SkillCollection collection, String path, Predicate<String> outside) {
    SkillCollection.Target target = collection.find(path);
    return target != null
        ? target.place() + "\0" + target.file()
        : outside.test(path) ? path + "\0" : null;
  }

  private static int[] lineStarts(String text) {
    return IntStream.rangeClosed(0, text.length())
        .filter(
            at ->
                at == 0
                    || text.charAt(at - 1) == '\n'
                    || (text.charAt(at - 1) == '\r' && !text.startsWith("\n", at)))
        .toArray();
  }
}
