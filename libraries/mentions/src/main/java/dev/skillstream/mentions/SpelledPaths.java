package dev.skillstream.mentions;

import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes mentions as paths between skill folders that lie side by side: as the author wrote them
 * while that still reaches the target, and otherwise so that {@link LinkRewriter} reads them back.
 */
public final class SpelledPaths {
  private static final int NEIGHBOURS = 8;

  private final Map<String, Target> targets;
  private final Map<String, String> pathsById = new HashMap<>();
  private final Map<String, String> idsByPath = new HashMap<>();

  /**
   * Prepares the texts of one skill.
   *
   * @param ownIds the ids of the skill and its resources, by path
   * @param folderOf the name of a skill's folder, by its id; null if it is not there
   */
  public SpelledPaths(
      Map<String, String> ownIds,
      Map<String, Target> targets,
      Function<String, @Nullable String> folderOf) {
    this.targets = targets;
    String skillId = ownIds.get(Drafts.MAIN_FILE);
    String own = "../" + folderOf.apply(skillId) + "/";
    ownIds.forEach(
        (path, id) -> {
          pathsById.put(id, path);
          know(path, id);
          know(own + path, id);
        });
    for (Target target : targets.values()) {
      String folder = folderOf.apply(target.skillId());
      if (folder != null && !target.skillId().equals(skillId)) {
        pathsById.put(target.id(), "../" + folder + "/" + target.path());
        know("../" + folder + "/" + target.path(), target.id());
        know("../" + folder, target.skillId());
      }
    }
  }

  /** With {@code unescape}, an escaped mention loses its backslashes. */
  public String render(String text, String file, Spellings spellings, boolean unescape) {
    Map<String, Deque<String>> inline = byTarget(file, spellings.inline());
    Map<String, Deque<String>> destinations = byTarget(file, spellings.destinations());
    return Mentions.replace(
        text,
        Mentions.scan(text),
        mention -> {
          if (mention.form() != Mention.Form.PERSISTED) {
            return mention.form() == Mention.Form.ESCAPED && unescape ? mention.value() : null;
          }
          Target target = targets.get(mention.value());
          String path = pathsById.get(mention.value());
          if (target == null || target.type() != mention.type() || path == null) {
            return "(unknown " + mention.type().word() + ")";
          }
          Deque<String> written =
              (mention.destination() ? destinations : inline).get(mention.value());
          if (written != null) {
            return written.size() > 1 ? written.remove() : written.element();
          }
          return mention.destination()
              ? destination(file, path)
              : inText(text, mention, file, path);
        });
  }

  static String destination(String file, String path) {
    return FilePaths.readable(
        FilePaths.relative(
            "\0/" + file, path.startsWith("../") ? path.substring("../".length()) : "\0/" + path));
  }

  /** A bare name would be taken for a word. */
  static String bare(String file, String path) {
    String written = destination(file, path);
    return written.contains("/") ? written : "./" + written;
  }

  private String inText(String text, Mention mention, String file, String path) {
    String bare = bare(file, path);
    // A backtick before a live mention opens no code span, as in a block of HTML.
    String before =
        "x " + text.substring(Math.max(0, mention.start() - 1), mention.start()).replace('`', ' ');
    String around =
        before
            + bare
            + text.substring(mention.end(), Math.min(text.length(), mention.end() + NEIGHBOURS))
                .replaceFirst("(?s)[\\s\\]].*", "");
    boolean readsBack =
        LinkRewriter.find(around, file, this::idAt, dead -> {})
            .contains(
                new LinkRewriter.Found(
                    before.length(), before.length() + bare.length(), mention.value()));
    return readsBack
        ? bare
        : "["
            + Labels.escaped(FilePaths.decode(destination(file, path)))
            + "]("
            + destination(file, path)
            + ")";
  }

  private Map<String, Deque<String>> byTarget(String file, List<String> spellings) {
    Map<String, Deque<String>> byTarget = new HashMap<>();
    for (String spelling : spellings) {
      String id = LinkRewriter.resolve(LinkRewriter.pathIn(spelling), file, this::idAt);
      if (id != null) {
        byTarget.computeIfAbsent(id, same -> new ArrayDeque<>()).add(spelling);
      }
    }
    return byTarget;
  }

  private void know(String path, String id) {
    idsByPath.put(Normalizer.normalize(path, Normalizer.Form.NFC), id);
  }

  private @Nullable String idAt(String path) {
    return idsByPath.get(Normalizer.normalize(path, Normalizer.Form.NFC));
  }
}
