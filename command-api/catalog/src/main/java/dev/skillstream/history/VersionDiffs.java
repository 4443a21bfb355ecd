package dev.skillstream.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.diff.UnifiedDiff;
import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.json.Json;
import dev.skillstream.link.NamedLinks;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.VersionDiff;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.query.StoredLink;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares two versions of a skill. */
public final class VersionDiffs {

  /** How many times their size two texts may take while they are compared. */
  private static final int COMPARING = 20;

  /** A file as one version has it. */
  private record Side(String hash, boolean binary) {}

  /** A file's two texts; null where a version lacks it. */
  private record Change(
      String path, boolean binary, @Nullable String before, @Nullable String after) {}

  private record Loaded(
      List<Change> changes, List<LinkView> addedLinks, List<LinkView> removedLinks) {}

  /** From one version of a skill to another. */
  public record Step(String skillId, int from, int to) {}

  private VersionDiffs() {}

  /** Version 0 is the nothing before the first, and a deleted version is empty too. */
  public static VersionDiff of(
      Reads reads, Caller caller, String skillId, int from, int to, boolean named) {
    Function<Reading, Loaded> load =
        reading -> load(reading, skillId, from, to, named, stored(reading, skillId, from, to));
    Loaded loaded = named ? reads.readNamed(caller, load) : reads.read(caller, load);
    return new VersionDiff(
        from, to, unified(reads, loaded.changes), loaded.addedLinks, loaded.removedLinks);
  }

  /** As {@link #of}, with a diff like that of {@link #ofSkills}. */
  public static VersionDiff forPeople(Reads reads, Caller caller, Step step) {
    Loaded loaded =
        reads.read(
            caller,
            reading ->
                load(
                    reading,
                    step.skillId,
                    step.from,
                    step.to,
                    false,
                    readable(reading, step, false)));
    return new VersionDiff(
        step.from, step.to, unified(reads, loaded.changes), loaded.addedLinks, loaded.removedLinks);
  }

  /**
   * One diff of several skills, whose paths start with the slugs. It is for people: SKILL.md has
   * its frontmatter as in an export, and a mention has its target's name.
   */
  public static String ofSkills(Reads reads, Caller caller, List<Step> steps) {
    return unified(
        reads,
        reads.read(
            caller,
            reading -> {
              List<Change> all = new ArrayList<>();
              steps.forEach(step -> all.addAll(readable(reading, step, true)));
              reading.budget().reserve((long) COMPARING * reading.budget().loaded());
              return all;
            }));
  }

  private static List<Change> readable(Reading reading, Step step, boolean inFolder) {
    Reading before = History.at(reading, step.skillId, Math.max(step.from, 1));
    Reading after = History.at(reading, step.skillId, Math.max(step.to, 1));
    Skill old = step.from == 0 ? null : before.tables().skills().byId(step.skillId);
    Skill now = step.to == 0 ? null : after.tables().skills().byId(step.skillId);
    String folder = inFolder ? requireNonNull(now == null ? old : now).slug() + "/" : "";
    List<Change> changes =
        new ArrayList<>(
            List.of(
                new Change(
                    OtherFields.PATH, false, otherFields(before, old), otherFields(after, now)),
                new Change(Drafts.MAIN_FILE, false, mainFile(before, old), mainFile(after, now))));
    changes.addAll(changedFiles(step.skillId, before, old, after, now, false));
    return changes.stream()
        .map(
            change ->
                new Change(
                    folder + change.path,
                    change.binary,
                    named(reading, change.path, change.before),
                    named(reading, change.path, change.after)))
        .toList();
  }

  private static @Nullable String named(Reading reading, String path, @Nullable String text) {
    return text == null || !Mentions.isScanned(path) ? text : MentionNames.in(reading, text);
  }

  private static @Nullable String mainFile(Reading reading, @Nullable Skill skill) {
    if (skill == null) {
      return null;
    }
    String body = new String(reading.content(skill.id(), skill.markdownHash()), UTF_8);
    return HeaderWriter.beforeBody(SkillTexts.headerOf(skill), body) + body;
  }

  private static @Nullable String otherFields(Reading reading, @Nullable Skill skill) {
    if (skill == null) {
      return null;
    }
    OtherFields other =
        new OtherFields(
                skill.slug(),
                SkillTexts.headerOf(skill),
                ((ObjectNode) Json.parse(skill.frontmatter()))
                    .put("name", skill.name())
                    .put("description", skill.description()))
            .json("metadata", skill.metadata())
            .text("sourceUrl", skill.sourceUrl())
            .text("sourceIdentifier", skill.sourceIdentifier());
    reading
        .tables()
        .skills()
        .resources(skill.id())
        .forEach(
            file ->
                other
                    .text(file.path() + " › kind", file.kind())
                    .json(file.path(), file.metadata()));
    return other.lines();
  }

  private static String unified(Reads reads, List<Change> changes) {
    UnifiedDiff differ = new UnifiedDiff();
    List<String> parts = new ArrayList<>();
    for (Change change : changes) {
      String part =
          change.binary
              ? "Binary file " + change.path + " differs\n"
              : differ.next(change.path, change.before, change.after);
      reads.budget().build(part.length());
      parts.add(part);
    }
    return String.join("", parts);
  }

  /** The fields and the texts as they are stored, for programs. */
  private static List<Change> stored(Reading reading, String skillId, int from, int to) {
    Reading before = History.at(reading, skillId, Math.max(from, 1));
    Reading after = History.at(reading, skillId, to);
    Skill old = from == 0 ? null : before.tables().skills().byId(skillId);
    Skill now = after.tables().skills().byId(skillId);
    List<Change> changes = changedFiles(skillId, before, old, after, now, true);
    changes.add(0, new Change(OtherFields.PATH, false, fields(before, old), fields(after, now)));
    return changes;
  }

  private static Loaded load(
      Reading reading, String skillId, int from, int to, boolean named, List<Change> changes) {
    Reading before = History.at(reading, skillId, Math.max(from, 1));
    Reading after = History.at(reading, skillId, to);
    Skill old = from == 0 ? null : before.tables().skills().byId(skillId);
    Skill now = after.tables().skills().byId(skillId);

    reading.budget().reserve((long) COMPARING * reading.budget().loaded());
    List<StoredLink> oldLinks =
        old == null
            ? List.of()
            : before.tables().links().fromAny(Set.of(skillId), reading.caller().vaultIds());
    List<StoredLink> newLinks =
        after.tables().links().fromAny(Set.of(skillId), reading.caller().vaultIds());
    List<NamedReference> oldNames = named ? namedBy(before, old) : List.of();
    List<NamedReference> newNames = named ? namedBy(after, now) : List.of();
    return new Loaded(
        changes,
        new NamedLinks(after).withSurplus(surplus(newLinks, oldLinks), newNames, oldNames),
        new NamedLinks(before).withSurplus(surplus(oldLinks, newLinks), oldNames, newNames));
  }

  private static List<Change> changedFiles(
      String skillId,
      Reading before,
      @Nullable Skill old,
      Reading after,
      @Nullable Skill now,
      boolean withMain) {
    Map<String, Side> oldFiles = files(before, old);
    Map<String, Side> newFiles = files(after, now);
    List<Change> changes = new ArrayList<>();
    Set<String> paths = new TreeSet<>(oldFiles.keySet());
    paths.addAll(newFiles.keySet());
    for (String path : paths) {
      Side left = oldFiles.get(path);
      Side right = newFiles.get(path);
      if (Objects.equals(left, right) || (!withMain && path.equals(Drafts.MAIN_FILE))) {
        continue;
      }
      boolean binary = (left != null && left.binary) || (right != null && right.binary);
      changes.add(
          binary
              ? new Change(path, true, null, null)
              : new Change(path, false, text(after, skillId, left), text(after, skillId, right)));
    }
    return changes;
  }

  private static List<NamedReference> namedBy(Reading reading, @Nullable Skill skill) {
    return skill == null
        ? List.of()
        : new NamedQueries(reading.tables())
            .from(List.of(skill.id()), NamedQueries.After.START, Integer.MAX_VALUE);
  }

  /** A mention that went and came back has a new link id, but is no difference. */
  private static List<StoredLink> surplus(List<StoredLink> links, List<StoredLink> others) {
    Map<String, Integer> counts = new HashMap<>();
    Function<StoredLink, String> ends = link -> link.sourceId() + link.targetId() + link.kind();
    others.forEach(link -> counts.merge(ends.apply(link), 1, Integer::sum));
    return links.stream()
        .filter(link -> counts.merge(ends.apply(link), -1, Integer::sum) < 0)
        .toList();
  }

  private static Map<String, Side> files(Reading reading, @Nullable Skill skill) {
    Map<String, Side> files = new HashMap<>();
    if (skill != null) {
      files.put(Drafts.MAIN_FILE, new Side(skill.markdownHash(), false));
      reading
          .tables()
          .skills()
          .resourcesOf(Set.of(skill.id()))
          .forEach(
              resource ->
                  files.put(resource.path(), new Side(resource.contentHash(), resource.binary())));
    }
    return files;
  }

  private static @Nullable String fields(Reading reading, @Nullable Skill skill) {
    if (skill == null) {
      return null;
    }
    StringBuilder text =
        new StringBuilder(
            String.format(
                "slug: %s\nname: %s\ndescription: %s\nfrontmatter: %s\nmetadata: %s\n",
                skill.slug(),
                skill.name(),
                skill.description(),
                skill.frontmatter(),
                skill.metadata()));
    Stream.ofNullable(skill.sourceUrl())
        .forEach(url -> text.append("sourceUrl: ").append(url).append('\n'));
    Stream.ofNullable(skill.sourceIdentifier())
        .forEach(id -> text.append("sourceIdentifier: ").append(id).append('\n'));
    reading
        .tables()
        .skills()
        .resources(skill.id())
        .forEach(
            resource ->
                text.append(
                    resource.path() + ": " + resource.kind() + " " + resource.metadata() + "\n"));
    return text.toString();
  }

  private static @Nullable String text(Reading reading, String skillId, @Nullable Side side) {
    return side == null ? null : new String(reading.content(skillId, side.hash), UTF_8);
  }
}
