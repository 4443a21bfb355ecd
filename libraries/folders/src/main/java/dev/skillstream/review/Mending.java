package dev.skillstream.review;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.Encodings;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.PluginManifest;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.LinkRewriter;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.WrittenPath;
import dev.skillstream.naming.Meaning;
import dev.skillstream.naming.Respelling;
import dev.skillstream.naming.Scopes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The edits that make the certain breaks of one text lead to where their targets went. */
final class Mending {
  private final Change change;
  private final Moves moves;
  private final Judge judge;
  private final SourceText text;
  private final NavigableMap<Integer, LinkRewriter.Found> edits = new TreeMap<>();
  private final Set<Place> mended = new HashSet<>();
  private final Map<String, Map<Integer, LinkRewriter.Found>> respelled = new HashMap<>();

  Mending(Change change, Moves moves, Judge judge, SourceText text, List<Break> breaks) {
    this.change = change;
    this.moves = moves;
    this.judge = judge;
    this.text = text;
    for (Break one : text.origin().role() == Role.DOCUMENT ? List.<Break>of() : breaks) {
      String target = one.certain() ? one.now() : null;
      if (target != null
          && (one.place().path() == null
              ? mendName(one, change.now(target))
              : mendPath(one, target))) {
        mended.add(one.place());
      }
    }
    breaks.stream().filter(one -> one.place().isLink() && mends(one)).forEach(this::mendLabel);
  }

  boolean mends(Break one) {
    return mended.contains(one.place());
  }

  /** Returns whether the file was written. It is not if it is no longer what was read. */
  boolean write(Path top) throws IOException {
    Path file = change.onDisk(text.origin().path());
    if (edits.isEmpty()
        || !file.toRealPath().startsWith(top)
        || !text.content().equals(Encodings.textOf(file))) {
      return false;
    }
    Encodings.replaceText(
        file.toRealPath(), LinkRewriter.replace(text.content(), List.copyOf(edits.values())));
    return true;
  }

  private boolean mendName(Break one, PlacedSkill target) {
    Name name = one.place().name();
    PlacedSkill old = requireNonNull(one.was().skill());
    String prefix =
        name.prefix() == null || target.plugin().equals(Scopes.NO_PLUGIN) ? null : target.plugin();
    boolean sameName =
        target.place().equals(change.after.names.in(target.plugin(), name.key()).skill());
    LinkRewriter.Found edit =
        sameName
            ? new LinkRewriter.Found(
                name.start(), name.end(), text.content().substring(name.start(), name.end()))
            : respelled
                .computeIfAbsent(old.place(), same -> respell(old, one.then()))
                .get(name.start());
    Meaning<String> meaning =
        change.after.names.resolve(
            sameName ? name.key() : target.slug(), prefix, text.origin().plugin());
    return edit != null
        && target.place().equals(meaning.skill())
        && add(
            one.place().start(), edit.end(), (prefix == null ? "" : prefix + ":") + edit.token());
  }

  /** None if a reference would stop counting, as {@code rename} would refuse then. */
  private Map<Integer, LinkRewriter.Found> respell(PlacedSkill old, Origin then) {
    Respelling.Result result =
        judge
            .respellingOf(old)
            .apply(text.named(), then.plugin(), text.file(), text.content(), start -> false);
    return result.lostAt() >= 0
        ? Map.of()
        : result.edits().stream()
            .collect(Collectors.toMap(LinkRewriter.Found::start, edit -> edit));
  }

  private boolean mendPath(Break one, String target) {
    Place place = one.place();
    WrittenPath path = requireNonNull(place.path());
    if (one.was().via() == Lead.Via.INSTALLED) {
      PlacedSkill owner = change.after.ownerOf(target);
      boolean wholeSkill = one.was().path().equals(one.was().base());
      return owner != null
          && add(
              place.name().start(),
              wholeSkill ? place.name().end() : place.end(),
              owner.folder().folderName() + (wholeSkill ? "" : "/" + owner.fileOf(target)));
    }
    String base = baseNow(one);
    if (base == null) {
      return false;
    }
    String relative = FolderWalk.relative(change.onDisk(base), change.onDisk(target));
    boolean manifest = text.origin().role() == Role.MANIFEST;
    // A bare name without a folder would be taken for a word.
    boolean dotted =
        place.written().startsWith("./")
            || (path.anchor() == WrittenPath.Anchor.NONE
                && path.setting() == WrittenPath.Setting.PROSE
                && place.written().contains("/")
                && !relative.contains("/"));
    String plain =
        (dotted && !relative.startsWith("../") ? "./" : "")
            + relative
            + (place.written().endsWith("/") ? "/" : "");
    String written = place.isLink() && !manifest ? FilePaths.readable(plain) : plain;
    if (relative.isEmpty()
        || (manifest && relative.startsWith("../"))
        || (!(place.isLink() && !manifest) && !plain.matches("[\\p{L}\\p{N}_./@+~-]+"))) {
      return false;
    }
    Place after =
        new Place(
            0,
            0,
            0,
            written,
            new WrittenPath(0, 0, written, path.anchor(), path.setting(), null, 0),
            null,
            manifest ? listedIn(one) : "");
    Lead lead = change.after.resolve(after, text.origin());
    return lead != null
        && lead.via() == Lead.Via.TREE
        && lead.path().equals(target)
        && (written.equals(place.written()) || add(place.start(), place.end(), written));
  }

  /** The folder that stands now where the path started before, so that it keeps its style. */
  private @Nullable String baseNow(Break one) {
    Origin then = one.then();
    Origin origin = text.origin();
    String base = one.was().base();
    if (origin.role() == Role.MANIFEST) {
      return FilePaths.normalize(PluginManifest.homeOf(origin.path()) + "/" + listedIn(one));
    }
    return switch (one.place().anchor()) {
      case SKILL -> origin.skill();
      case PLUGIN -> origin.pluginFolder();
      default -> {
        if (base.equals(PlacedSkill.parentOf(then.path()))) {
          yield PlacedSkill.parentOf(origin.path());
        } else if (base.equals(then.skill())) {
          yield origin.skill();
        } else if (then.skill() != null
            && origin.skill() != null
            && base.equals(PlacedSkill.parentOf(then.skill()))) {
          yield PlacedSkill.parentOf(origin.skill());
        }
        yield base.isEmpty() ? "" : origin.pluginFolder();
      }
    };
  }

  /** A marketplace's entry lists its skills from its source, which may be mended too. */
  private String listedIn(Break one) {
    String home = requireNonNull(PluginManifest.homeOf(text.origin().path()));
    String now = moves.after(one.was().base());
    return now == null
            || change.after.real(FilePaths.normalize(home + "/" + one.place().base())) != null
        ? one.place().base()
        : FolderWalk.relative(change.onDisk(home), change.onDisk(now));
  }

  /** A label that repeats the link's path, its file's name or its skill's name follows it. */
  private void mendLabel(Break one) {
    WrittenPath path = requireNonNull(one.place().path());
    int start = path.labelStart();
    int end = text.content().lastIndexOf("](", path.start());
    LinkRewriter.Found link = edits.get(path.start());
    if (start == path.start() || end <= start || link == null) {
      return;
    }
    Map<String, String> names = new LinkedHashMap<>(Map.of(one.place().written(), link.token()));
    String target = requireNonNull(one.now());
    names.putIfAbsent(
        one.was().path().replaceFirst("(?s).*/(?=.*\\.)|.*", ""),
        target.replaceFirst("(?s).*/", ""));
    PlacedSkill old = one.was().skill();
    PlacedSkill skill = change.after.ownerOf(target);
    String label = text.content().substring(start, end);
    if (old != null && skill != null) {
      names.putIfAbsent(old.fileOf(one.was().path()), skill.fileOf(target));
      names.putIfAbsent(one.was().path(), target);
    }
    if (old != null
        && skill != null
        && one.was().isWholeSkill()
        && (old.slug().contains("-") || label.matches("(?s).*[`/:$].*"))) {
      names.putIfAbsent(old.slug(), skill.slug());
    }
    names.forEach(
        (was, now) -> {
          Matcher same =
              Pattern.compile("(?:[`*/$]|[\\w-]++:)*+(" + Pattern.quote(was) + ")[`*]*+")
                  .matcher(label);
          if (!was.isEmpty() && !was.equals(now) && same.matches()) {
            add(start + same.start(1), start + same.end(1), now);
          }
        });
  }

  private boolean add(int start, int end, String replacement) {
    Map.Entry<Integer, LinkRewriter.Found> last = edits.lowerEntry(end);
    return (last == null || last.getValue().end() <= start)
        && edits.put(start, new LinkRewriter.Found(start, end, replacement)) == null;
  }
}
