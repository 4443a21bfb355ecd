package dev.skillstream.history;

import dev.skillstream.api.Failure;
import dev.skillstream.api.Page;
import dev.skillstream.api.Reading;
import dev.skillstream.query.HistoryQueries.Version;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Who changed what, and when. */
public record History(Reading reading) {
  /**
   * One version of a skill.
   *
   * @param action created, updated, deleted or restored
   * @param changed the fields that an update changed
   */
  public record Entry(
      String skillId,
      int version,
      long sequence,
      String time,
      String actor,
      String actorName,
      String action,
      String slug,
      String name,
      List<String> changed,
      List<File> files) {}

  /** A resource that a version added, updated or removed. */
  public record File(String action, String path) {}

  /** The store just after a version of a skill was written. */
  public static Reading at(Reading reading, String skillId, int number) {
    Version version = reading.tables().history().version(skillId, number);
    if (version == null) {
      throw Failure.notFound("Version " + number);
    }
    return reading.at(version.moment());
  }

  /** Oldest first. */
  public Page<Entry> of(String skillId, @Nullable String cursor, int limit) {
    int after = cursor == null ? 0 : (int) Page.number(cursor);
    return Page.of(
            reading.tables().history().versions(skillId, after, limit + 1),
            limit,
            version -> Integer.toString(version.version()))
        .map(this::entries);
  }

  /** Newest first. */
  public Page<Entry> activity(String vaultId, @Nullable String cursor, int limit) {
    List<String> after = Page.parts(cursor, Long.toString(Long.MAX_VALUE));
    return Page.of(
            reading
                .tables()
                .history()
                .activity(vaultId, Page.number(after.get(0)), after.get(1), limit + 1),
            limit,
            version -> version.sequence() + "_" + version.skillId())
        .map(this::entries);
  }

  private List<Entry> entries(List<Version> versions) {
    return versions.stream()
        .map(
            version ->
                new Entry(
                    version.skillId(),
                    version.version(),
                    version.sequence(),
                    version.time(),
                    version.actor(),
                    version.actorName(),
                    version.action(),
                    version.slug(),
                    version.name(),
                    version.changed().isEmpty() ? List.of() : List.of(version.changed().split(",")),
                    reading.tables().history().fileChanges(version).stream()
                        .map(file -> new File(file.action(), file.path()))
                        .toList()))
        .toList();
  }
}
