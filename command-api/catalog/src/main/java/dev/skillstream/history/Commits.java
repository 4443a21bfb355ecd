package dev.skillstream.history;

import dev.skillstream.message.Commit;
import dev.skillstream.message.Failure;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.TimeInput;
import dev.skillstream.query.CommitQueries;
import dev.skillstream.read.Reading;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The past of a vault by the git commits that it follows. */
public record Commits(Reading reading) {
  public List<ImportMessages.Followed> followedBy(String vault) {
    return reading.tables().commits().followedBy(reading.caller().vault(vault).id());
  }

  /** Null if that command came from no commit. */
  public @Nullable Commit of(String vault, long sequence) {
    return reading.tables().commits().of(reading.caller().vault(vault).id(), sequence);
  }

  /**
   * The time at which a vault was equal to a commit.
   *
   * @param given some of a commit's hex digits, or a date for the last commit that was authored by
   *     then
   * @param skill whose vault is meant, if there is no {@code vault}
   */
  public Instant timeOf(String given, @Nullable String vault, @Nullable String skill) {
    String text = given.strip().toLowerCase(Locale.ROOT);
    Instant date =
        text.matches("[0-9a-f]{4,64}")
            ? null
            : TimeInput.parse(given, ZoneOffset.UTC, Instant.now());
    if (date == null && !text.matches("[0-9a-f]{4,64}")) {
      throw Failure.invalid(
          "at",
          "git: takes at least 4 hex digits of a commit, or a date; `git rev-parse` gives those of"
              + " a branch or a tag");
    }
    Function<Set<String>, List<CommitQueries.State>> find =
        vaultIds ->
            date == null
                ? reading.tables().commits().startingWith(vaultIds, text)
                : reading.tables().commits().authoredBy(vaultIds, date);
    List<CommitQueries.State> found = find.apply(reading.caller().scope(vault));
    if (skill != null && found.stream().map(CommitQueries.State::vaultId).distinct().count() > 1) {
      found = find.apply(Set.of(reading.lastVersion(skill, vault).vaultId()));
    }
    if (found.isEmpty()) {
      throw new Failure(
          Failure.Kind.NOT_FOUND,
          date == null
              ? "No imported commit starts with "
                  + text
                  + "; only the first-parent history is imported"
              : "No commit has been imported; see `skillstream import --git`");
    } else if (found.size() > 1) {
      throw Failure.invalid(
          "at",
          "git:" + text + " fits several commits or vaults; name the vault, or give more digits");
    }
    return Instant.parse(reading.momentOf(found.get(0).vaultId(), found.get(0).sequence()).time());
  }
}
