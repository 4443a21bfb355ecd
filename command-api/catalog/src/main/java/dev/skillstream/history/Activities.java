package dev.skillstream.history;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.Activity;
import dev.skillstream.message.Page;
import dev.skillstream.query.CommandQueries;
import dev.skillstream.query.HistoryQueries.Version;
import dev.skillstream.query.TeamQueries;
import dev.skillstream.read.Reading;
import dev.skillstream.report.Wording;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A vault's past, one entry for each command. */
public record Activities(Reading reading) {

  private static final int LISTED_SKILLS = 10;
  private static final int PAGE_VERSIONS = 50_000;

  /**
   * Newest first. A command of which the caller may know nothing is left out.
   *
   * @param withAccess also what happened to members, invitations and shares. Those who do not
   *     manage the vault see only their own
   */
  public Page<Activity> of(String vault, boolean withAccess, @Nullable String cursor, int limit) {
    Caller caller = reading.caller();
    String vaultId = caller.vault(vault).id();
    long before = cursor == null ? Long.MAX_VALUE : Page.number(cursor);
    NavigableMap<Long, List<String>> found = new TreeMap<>(Comparator.reverseOrder());
    reading
        .tables()
        .commands()
        .before(vaultId, before, caller.vaultIds(), limit + 1)
        .forEach(sequence -> found.put(sequence, new ArrayList<>()));
    if (withAccess) {
      addAccess(found, vaultId, before, limit);
    }
    List<Activity> page = new ArrayList<>();
    int versions = 0;
    for (Map.Entry<Long, List<String>> next : found.entrySet()) {
      if (page.size() == limit || versions >= PAGE_VERSIONS) {
        return new Page<>(page, Long.toString(page.get(page.size() - 1).sequence()));
      }
      Activity one =
          of(
              requireNonNull(reading.tables().commands().find(vaultId, next.getKey())),
              next.getValue());
      versions += one.skillCount();
      page.add(one);
    }
    return new Page<>(page, null);
  }

  /** Reads on until it has every change of one command more than the page holds. */
  private void addAccess(Map<Long, List<String>> found, String vaultId, long before, int limit) {
    String only = reading.caller().vault(vaultId).manages() ? null : reading.caller().id();
    long sequence = before;
    int ordinal = Integer.MAX_VALUE;
    for (int commands = 0; commands <= limit; ) {
      List<TeamQueries.AccessChange> changes =
          reading.tables().teams().accessChanges(vaultId, only, sequence, ordinal, limit + 1);
      for (TeamQueries.AccessChange change : changes) {
        commands += change.sequence() == sequence ? 0 : 1;
        sequence = change.sequence();
        ordinal = change.ordinal();
        found
            .computeIfAbsent(sequence, same -> new ArrayList<>())
            .add(ActivityWords.of(change, reading.caller()));
      }
      if (changes.size() <= limit) {
        return;
      }
    }
  }

  /** One command, without what it did to access. */
  public Activity of(String vault, long sequence) {
    return of(
        requireNonNull(
            reading.tables().commands().find(reading.caller().vault(vault).id(), sequence)),
        List.of());
  }

  private Activity of(CommandQueries.Accepted command, List<String> access) {
    CommandQueries queries = reading.tables().commands();
    List<Version> versions = queries.versionsOf(command);
    List<String> clauses = new ActivityWords(reading, command).clauses(versions);
    access.stream().limit(LISTED_SKILLS).forEach(clauses::add);
    if (access.size() > LISTED_SKILLS) {
      clauses.add(
          "and " + Wording.count(access.size() - LISTED_SKILLS, "more change") + " of access");
    }
    boolean undoable =
        !versions.isEmpty()
            || Stream.of("added", "removed")
                .anyMatch(
                    action ->
                        queries.links(command, action, true, reading.caller().vaultIds()) != null);
    long undoneBy = queries.undoneBy(command);
    return new Activity(
        command.sequence(),
        command.time(),
        command.actor(),
        command.actorName(),
        (command.undoes() == 0 ? "" : "undid " + command.undoes() + ": ")
            + String.join("; ", clauses)
            + Optional.ofNullable(
                    reading.tables().proposals().appliedBy(command.vaultId(), command.sequence()))
                .map(proposal -> ", as " + proposal.author() + " proposed")
                .orElse(""),
        undoable,
        command.undoes() == 0 ? null : command.undoes(),
        undoneBy == 0 ? null : undoneBy,
        versions.stream()
            .limit(LISTED_SKILLS)
            .map(
                version ->
                    new Activity.Made(
                        version.skillId(), version.slug(), version.version(), version.action()))
            .toList(),
        versions.size(),
        reading.tables().commits().of(command.vaultId(), command.sequence()));
  }
}
