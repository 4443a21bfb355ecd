package dev.skillstream.history;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.Failure;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.message.Page;
import dev.skillstream.query.HistoryQueries.Version;
import dev.skillstream.query.ProposalQueries;
import dev.skillstream.read.Reading;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who changed what, and when. */
public record History(Reading reading) {
  private static final int PAGE_FILES = 50_000;

  /** The store just after a version of a skill was written. */
  public static Reading at(Reading reading, String skillId, int number) {
    Version version = reading.tables().history().version(skillId, number);
    if (version == null) {
      throw Failure.notFound("Version " + number);
    }
    return reading.at(version.moment());
  }

  /** Oldest first. */
  public Page<HistoryEntry> of(String skillId, @Nullable String cursor, int limit) {
    int after = cursor == null ? 0 : (int) Page.number(cursor);
    return page(
        reading.tables().history().versions(skillId, after, limit + 1),
        limit,
        version -> Integer.toString(version.version()));
  }

  /** Newest first. */
  public Page<HistoryEntry> activity(String vaultId, @Nullable String cursor, int limit) {
    List<String> after = Page.parts(cursor, Long.toString(Long.MAX_VALUE));
    return page(
        reading
            .tables()
            .history()
            .activity(vaultId, Page.number(after.get(0)), after.get(1), limit + 1),
        limit,
        version -> version.sequence() + "_" + version.skillId());
  }

  /**
   * As {@link #activity}, with what happened to members, invitations and shares: entries of version
   * 0, whose name is the subject. Those who do not manage the vault see only their own.
   */
  public Page<HistoryEntry> allActivity(String vaultId, @Nullable String cursor, int limit) {
    List<String> after = Page.parts(cursor, Long.toString(Long.MAX_VALUE));
    long sequence = Page.number(after.get(0));
    // Within a command the skills come first, so a cursor at a skill is before every ordinal.
    int afterOrdinal =
        after.get(1).startsWith("~") ? (int) Page.number(after.get(1).substring(1)) : -1;
    Caller caller = reading.caller();
    boolean manages =
        caller.canRead(vaultId) ? caller.vault(vaultId).manages() : caller.user().admin();
    Page<HistoryEntry> skills = activity(vaultId, cursor, limit);
    Stream<HistoryEntry> access =
        reading
            .tables()
            .teams()
            .accessChanges(vaultId, manages ? null : caller.id(), sequence, afterOrdinal, limit + 1)
            .stream()
            .map(
                one ->
                    new HistoryEntry(
                        "~%05d".formatted(one.ordinal()),
                        0,
                        one.sequence(),
                        one.time(),
                        one.actor(),
                        one.actorName(),
                        one.action(),
                        "",
                        one.subject(),
                        List.of(),
                        List.of(),
                        null,
                        null));
    List<HistoryEntry> all =
        Stream.concat(skills.items().stream(), access)
            .sorted(
                Comparator.comparingLong(HistoryEntry::sequence)
                    .reversed()
                    .thenComparing(HistoryEntry::skillId))
            .toList();
    int size = Math.min(all.size(), skills.nextCursor() == null ? limit : skills.items().size());
    return new Page<>(
        all.subList(0, size),
        size == all.size() && skills.nextCursor() == null
            ? null
            : all.get(size - 1).sequence() + "_" + all.get(size - 1).skillId());
  }

  /** Ends early where versions have very many files. */
  private Page<HistoryEntry> page(
      List<Version> versions, int limit, Function<Version, String> cursorOf) {
    List<HistoryEntry> entries = new ArrayList<>();
    int files = 0;
    while (entries.size() < Math.min(limit, versions.size()) && files < PAGE_FILES) {
      HistoryEntry entry = entryOf(versions.get(entries.size()));
      files += entry.files().size();
      entries.add(entry);
    }
    return new Page<>(
        entries,
        entries.size() < versions.size() ? cursorOf.apply(versions.get(entries.size() - 1)) : null);
  }

  private HistoryEntry entryOf(Version version) {
    return new HistoryEntry(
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
            .map(file -> new HistoryEntry.File(file.action(), file.path()))
            .toList(),
        reading.tables().commits().of(version.vaultId(), version.sequence()),
        Optional.ofNullable(
                reading.tables().proposals().appliedBy(version.vaultId(), version.sequence()))
            .map(ProposalQueries.Row::author)
            .orElse(null));
  }

  /** Who has changed skills or links in one vault, or with null in any of the caller's. */
  public List<HistoryMessages.Actor> actors(@Nullable String vault) {
    return reading
        .tables()
        .history()
        .actors(reading.caller().scope(vault), reading.caller().vaultIds());
  }
}
