package dev.skillstream.proposal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.command.IdAliased;
import dev.skillstream.command.LinkForwarded;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ManualLinkRemoved;
import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SeveredLinkGivenUp;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.diff.UnifiedDiff;
import dev.skillstream.history.OtherFields;
import dev.skillstream.link.Ends;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.merge.Rebase;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Skill;
import dev.skillstream.query.StoredLink;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plays a proposal's changes on sketches of its skills, in the decider's order, and gives their
 * diff.
 */
final class Sketches {
  /**
   * By skill id, or for a new skill by a stand-in. A skill that is created is not in the first, and
   * one that is deleted not in the second.
   */
  final Map<String, Sketch> before = new HashMap<>();

  final Map<String, Sketch> after = new LinkedHashMap<>();
  final Rebase rebase;
  private final Reading reading;

  /**
   * The position of the change that makes a skill or file, by each id that other changes can call
   * it.
   */
  private final Map<String, Integer> makers = new HashMap<>();

  private final Map<String, String> names = new HashMap<>();

  /** The skill that each change is about, and the skill or file that it makes, by its position. */
  private final Map<Integer, List<String>> made = new HashMap<>();

  Sketches(Reading reading, String vaultId, Rebase rebase) {
    this.reading = reading;
    this.rebase = rebase;
    NavigableMap<Integer, String> created = new TreeMap<>();
    each(
        SkillCreated.class,
        (skill, at) -> {
          String id =
              skill.getRestoreId() == null ? "new skill " + at : Ids.normal(skill.getRestoreId());
          created.put(at, id);
          made.put(at, List.of(id, id));
          after.put(id, new Sketch());
          update(
              new SkillUpdated(
                  id,
                  null,
                  skill.getSlug(),
                  skill.getName(),
                  skill.getDescription(),
                  skill.getMarkdown(),
                  skill.getFrontmatter(),
                  skill.getHeader(),
                  skill.getMetadata(),
                  skill.getSourceUrl(),
                  skill.getSourceIdentifier(),
                  List.of()));
        });
    each(SkillUpdated.class, (change, at) -> update(change));
    each(
        ResourceDeleted.class,
        (change, at) -> open(change.getSkillId()).files.remove(Ids.normal(change.getResourceId())));
    for (boolean byId : List.of(true, false)) {
      each(
          ResourceUpserted.class,
          (change, at) -> {
            if (byId == (change.getResourceId() != null)) {
              upsert(
                  change.getSkillId() == null
                      ? requireNonNull(created.floorEntry(at)).getValue()
                      : Ids.normal(change.getSkillId()),
                  change,
                  at);
            }
          });
    }
    each(
        SkillDeleted.class,
        (change, at) -> {
          open(change.getSkillId());
          after.remove(Ids.normal(change.getSkillId()));
        });
    made.keySet()
        .forEach(at -> makers.put(Ids.ofNewNode(vaultId, rebase.draft.getCommandId(), at), at));
    each(
        IdAliased.class,
        (alias, at) -> makers.put(Ids.normal(alias.getAlias()), alias.getPosition()));
  }

  String diff() {
    return diff(
        Stream.concat(after.keySet().stream(), before.keySet().stream().sorted())
            .distinct()
            .toList());
  }

  /** Of some of the skills. */
  String diff(List<String> ids) {
    UnifiedDiff differ = new UnifiedDiff();
    StringBuilder diff = new StringBuilder();
    for (String id : ids) {
      Sketch old = before.get(id);
      Sketch now = after.get(id);
      String folder = requireNonNull(now == null ? old : now).slug + "/";
      diff.append(
          differ.next(
              folder + OtherFields.PATH,
              old == null ? null : old.otherFields(),
              now == null ? null : now.otherFields()));
      Map<String, Sketch.File> oldFiles = old == null ? Map.of() : old.byPath();
      Map<String, Sketch.File> newFiles = now == null ? Map.of() : now.byPath();
      for (String path :
          Stream.of(Set.of(Drafts.MAIN_FILE), oldFiles.keySet(), newFiles.keySet())
              .flatMap(Set::stream)
              .distinct()
              .toList()) {
        diff.append(diff(differ, folder + path, old, oldFiles.get(path), now, newFiles.get(path)));
      }
    }
    rebase.changes.forEach(change -> diff.append(linkLine(change)));
    reading.budget().build(diff.length());
    return diff.toString();
  }

  /** A skill or a file by its id, as the proposal leaves it. */
  String nameOf(String id) {
    List<String> ids = made.get(makers.getOrDefault(Ids.normal(id), -1));
    if (ids != null) {
      Sketch skill = requireNonNull(after.get(ids.get(0)));
      return ids.get(0).equals(ids.get(1))
          ? skill.slug
          : skill.slug + "/" + requireNonNull(skill.files.get(ids.get(1))).path();
    }
    NamedNode node = reading.nodes(List.of(Ids.normal(id))).get(Ids.normal(id));
    return node == null
        ? "(something that is deleted, or that you cannot read)"
        : Ends.of(node).address();
  }

  private String diff(
      UnifiedDiff differ,
      String place,
      @Nullable Sketch old,
      Sketch.@Nullable File left,
      @Nullable Sketch now,
      Sketch.@Nullable File right) {
    if (left != null
        && right != null
        && left.hash().equals(right.hash())
        && !left.path().equals(Drafts.MAIN_FILE)) {
      return "";
    }
    String from = old == null || left == null ? null : old.textOf(left);
    String to = now == null || right == null ? null : now.textOf(right);
    if ((left != null && from == null) || (right != null && to == null)) {
      return "Binary file "
          + place
          + (right == null
              ? " is removed\n"
              : " becomes "
                  + right.bytes().get().length
                  + " bytes with the SHA-256 "
                  + right.hash()
                  + "\n");
    }
    return Objects.equals(from, to)
        ? ""
        : differ.next(place, withNames(place, from), withNames(place, to));
  }

  private @Nullable String withNames(String place, @Nullable String text) {
    return text == null || !Mentions.isScanned(place)
        ? text
        : Mentions.replace(
            text,
            Mentions.persisted(text),
            mention -> "[[@" + names.computeIfAbsent(mention.value(), this::nameOf) + "]]");
  }

  private String linkLine(Object change) {
    if (change instanceof ManualLinkAdded link) {
      return linkLine(link.getSourceId(), link.getTargetId(), link.getKind(), link.getNote());
    } else if (change instanceof LinkForwarded link) {
      return linkLine(link.getSourceId(), link.getTarget().getId(), link.getKind(), link.getNote());
    } else if (change instanceof SeveredLinkGivenUp link) {
      return "-link "
          + nameOf(link.getSourceId())
          + " -> "
          + nameOf(link.getTargetId())
          + " ["
          + link.getKind()
          + "]\n";
    } else if (change instanceof ManualLinkRemoved removal) {
      StoredLink link =
          reading
              .tables()
              .links()
              .manual(Ids.normal(removal.getLinkId()), reading.caller().vaultIds());
      return "-link "
          + nameOf(removal.getSourceId())
          + " -> "
          + nameOf(link == null ? "" : link.targetId())
          + (link == null ? "" : " [" + link.kind() + "]")
          + "\n";
    }
    return "";
  }

  private String linkLine(String source, String target, String kind, @Nullable String note) {
    return "+link "
        + nameOf(source)
        + " -> "
        + nameOf(target)
        + " ["
        + kind
        + "]"
        + (note == null ? "" : " " + note.replace("\n", "\n+  "))
        + "\n";
  }

  private <T> void each(Class<T> type, ObjIntConsumer<T> action) {
    for (int at = 0; at < rebase.changes.size(); at++) {
      if (type.isInstance(rebase.changes.get(at))) {
        action.accept(type.cast(rebase.changes.get(at)), at);
      }
    }
  }

  private Sketch open(String skillId) {
    return after.computeIfAbsent(
        Ids.normal(skillId),
        id -> {
          Skill skill = reading.skill(id, null);
          before.put(id, Sketch.of(reading, skill));
          return Sketch.of(reading, skill);
        });
  }

  private void update(SkillUpdated change) {
    Sketch skill = open(change.getSkillId());
    skill.set(change);
    if (change.getMarkdown() != null) {
      skill.files.put(
          Ids.normal(change.getSkillId()),
          withContent(Drafts.MAIN_FILE, "{}", change.getMarkdown()));
    }
  }

  private void upsert(String skillId, ResourceUpserted change, int at) {
    Sketch skill = open(skillId);
    String id =
        change.getResourceId() != null
            ? Ids.normal(change.getResourceId())
            : skill.files.entrySet().stream()
                .filter(file -> file.getValue().path().equals(change.getPath()))
                .map(Map.Entry::getKey)
                .findAny()
                .orElse("new file " + at);
    Sketch.File old = skill.files.get(id);
    String path =
        change.getPath() != null
            ? change.getPath()
            : old != null
                ? old.path()
                : requireNonNullElse(reading.tables().history().lastPath(id), id);
    String facts = requireNonNullElse(change.getMetadata(), old == null ? "{}" : old.facts());
    skill.files.put(
        id,
        change.getContent() != null
            ? withContent(path, facts, change.getContent())
            : new Sketch.File(path, requireNonNull(old).hash(), facts, old.bytes()));
    made.put(at, List.of(skillId, id));
  }

  private Sketch.File withContent(String path, String facts, Object content) {
    byte[] bytes = requireNonNull(rebase.bytesOf(content));
    return new Sketch.File(path, Contents.hash(bytes), facts, () -> bytes);
  }
}
