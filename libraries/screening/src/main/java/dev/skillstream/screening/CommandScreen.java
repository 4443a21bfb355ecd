package dev.skillstream.screening;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * What a command would newly bring into a vault: the one rule of the decider, the API and the
 * command line. Every string of every change is read, so a new kind of change needs nothing here.
 *
 * <p>What the skill allows does not count. Nor does a file that the skill has as it is, or
 * something in a field that its fields hold already, so an old finding does not block an edit
 * elsewhere.
 */
public final class CommandScreen {
  private static final String MAIN_FILE = "SKILL.md";
  private static final Set<String> JSON_FIELDS = Set.of("frontmatter", "metadata");

  private final List<Object> changes;
  private final Function<ContentRef, byte @Nullable []> sentAhead;
  private final Function<String, @Nullable HeldSkill> held;
  private final List<Disclosure> found = new ArrayList<>();
  private final Map<String, Optional<HeldSkill>> heldByNode = new HashMap<>();
  private final Map<String, Subject> subjects = new HashMap<>();
  private int lastCreation = -1;

  /** The skill that some changes are about. */
  private record Subject(
      @Nullable String slug,
      @Nullable HeldSkill before,
      Set<String> allowed,
      Set<String> inFields) {}

  private CommandScreen(
      List<Object> changes,
      Function<ContentRef, byte @Nullable []> sentAhead,
      Function<String, @Nullable HeldSkill> held) {
    this.changes = changes;
    this.sentAhead = sentAhead;
    this.held = held;
  }

  /**
   * At most {@link Screen#LISTED}.
   *
   * @param held the skill of an id, or the one that has the resource of that id. It is asked only
   *     once something has been seen
   */
  public static List<Disclosure> of(
      List<Object> changes,
      Function<ContentRef, byte @Nullable []> sentAhead,
      Function<String, @Nullable HeldSkill> held) {
    CommandScreen screen = new CommandScreen(changes, sentAhead, held);
    for (int at = 0; at < changes.size() && screen.found.size() < Screen.LISTED; at++) {
      screen.read(at);
    }
    return List.copyOf(screen.found.subList(0, Math.min(Screen.LISTED, screen.found.size())));
  }

  private void read(int position) {
    lastCreation = changes.get(position) instanceof SkillCreated ? position : lastCreation;
    read(position, "", changes.get(position), new HashSet<>());
  }

  /**
   * The description is also in the frontmatter and in the header, and {@code seenInFields} makes
   * that one finding.
   */
  private void read(int position, String field, @Nullable Object value, Set<String> seenInFields) {
    if (value != null && (field.equals("markdown") || field.equals("content"))) {
      readFile(position, field, value);
    } else if (value instanceof SpecificRecord record) {
      record
          .getSchema()
          .getFields()
          .forEach(part -> read(position, part.name(), record.get(part.pos()), seenInFields));
    } else if (value instanceof List<?> items) {
      items.forEach(item -> read(position, field, item, seenInFields));
    } else if (value instanceof CharSequence given && found.size() < Screen.LISTED) {
      String text =
          JSON_FIELDS.contains(field) ? Screen.unescaped(given.toString()) : given.toString();
      Screen.scan(
              text.getBytes(UTF_8),
              seen ->
                  seenInFields.add(seen.fingerprint())
                      && !subjectOf(position).allowed.contains(seen.fingerprint())
                      && !subjectOf(position).inFields.contains(seen.fingerprint()))
          .forEach(seen -> add(seen, position, field));
    }
  }

  private void readFile(int position, String field, Object content) {
    byte[] bytes =
        content instanceof ContentRef ref
            ? sentAhead.apply(ref)
            : content instanceof byte[] raw ? raw : content.toString().getBytes(UTF_8);
    List<Sighting> sightings =
        bytes == null
            ? List.of()
            : Screen.scan(bytes, seen -> !subjectOf(position).allowed.contains(seen.fingerprint()));
    if (bytes != null && !sightings.isEmpty()) {
      HeldSkill before = subjectOf(position).before;
      if (before == null || !before.hashes().contains(Contents.hash(bytes))) {
        sightings.forEach(seen -> add(seen, position, field));
      }
    }
  }

  private void add(Sighting sighting, int position, String field) {
    Subject subject = subjectOf(position);
    String file = field.equals("markdown") ? MAIN_FILE : null;
    if (changes.get(position) instanceof ResourceUpserted upserted) {
      file =
          upserted.getPath() != null || subject.before == null || upserted.getResourceId() == null
              ? upserted.getPath()
              : subject.before.paths().get(Ids.normal(upserted.getResourceId()));
    }
    found.add(
        new Disclosure(
            sighting,
            position,
            skillPositionOf(position),
            shown(subject.slug, Limits.NAME_LENGTH),
            field,
            shown(file, Limits.PATH_LENGTH)));
  }

  /** A slug or a path may be the very thing that was found, and has not been validated yet. */
  private static @Nullable String shown(@Nullable String given, int limit) {
    return given == null || given.length() > 2 * limit ? null : Screen.masked(given);
  }

  private int skillPositionOf(int position) {
    Object change = changes.get(position);
    if (change instanceof ResourceUpserted file && file.getSkillId() == null) {
      return lastCreation;
    }
    return change instanceof SkillCreated || textOf(change, "skillId") != null ? position : -1;
  }

  private Subject subjectOf(int position) {
    int owner = skillPositionOf(position);
    if (owner >= 0 && changes.get(owner) instanceof SkillCreated created) {
      return subjects.computeIfAbsent(
          "#" + owner,
          key ->
              new Subject(
                  created.getSlug(), null, Allowances.in(created.getFrontmatter()), Set.of()));
    }
    Object change = changes.get(position);
    String node =
        Ids.normal(
            requireNonNullElse(
                textOf(change, "skillId"), requireNonNullElse(textOf(change, "sourceId"), "")));
    HeldSkill before =
        heldByNode
            .computeIfAbsent(
                node, id -> Optional.ofNullable(Ids.isUuid(id) ? held.apply(id) : null))
            .orElse(null);
    return subjects.computeIfAbsent(
        before == null ? node : before.id(), id -> existing(id, before));
  }

  /** Its allowances are those that it will have after the command. */
  private Subject existing(String id, @Nullable HeldSkill before) {
    String frontmatter = before == null ? "" : before.frontmatter();
    for (Object change : changes) {
      if (change instanceof SkillUpdated update && update.getSkillId().equalsIgnoreCase(id)) {
        frontmatter = requireNonNullElse(update.getFrontmatter(), frontmatter);
      } else if (change instanceof SkillCreated back && id.equalsIgnoreCase(back.getRestoreId())) {
        frontmatter = back.getFrontmatter();
      }
    }
    Set<String> inFields = new HashSet<>();
    if (before != null) {
      Stream.of(
              List.of(before.slug(), before.frontmatter()),
              before.fields(),
              before.paths().values())
          .flatMap(texts -> texts.stream().flatMap(Stream::ofNullable))
          .flatMap(text -> Screen.scan(Screen.unescaped(text)).stream())
          .forEach(seen -> inFields.add(seen.fingerprint()));
    }
    return new Subject(
        before == null ? null : before.slug(), before, Allowances.in(frontmatter), inFields);
  }

  private static @Nullable String textOf(Object change, String name) {
    SpecificRecord record = (SpecificRecord) change;
    Schema.Field field = record.getSchema().getField(name);
    return field != null && record.get(field.pos()) instanceof CharSequence text
        ? text.toString()
        : null;
  }
}
