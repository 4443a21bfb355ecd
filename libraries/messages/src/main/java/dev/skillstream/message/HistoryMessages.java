package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.screening.Screen;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the routes for versions and the event log take and give. */
public final class HistoryMessages {
  private HistoryMessages() {}

  public record DiffQuery(
      @Nullable String vault, @Range(min = 0) int from, @Range int to, @Nullable Boolean named) {}

  public record ActorQuery(@Nullable String vault) {}

  /** A user who has changed a skill or a link. */
  public record Actor(String id, String name) {}

  public record ActivityQuery(
      @Nullable String cursor,
      @Nullable @Range(max = 1_000) Integer limit,
      @Nullable Boolean all) {}

  public record EventQuery(
      @Nullable String vault,
      @Nullable Instant from,
      @Nullable Instant to,
      @Nullable EventFormat format) {}

  /** {@code versions} is written as 2,5-7. */
  public record SomeVersions(String versions) {}

  public record Revert(@Range int to) {}

  public record Restore(@Nullable String slug) {}

  /** Without a number it is the caller's latest command that changed skills or links. */
  public record Undo(@Nullable @Range Integer sequence) {}

  /**
   * What an undo did, or in a dry run would do.
   *
   * @param undone the command that is taken back
   * @param diff only in a dry run
   */
  public record Undone(
      @JsonUnwrapped Effect effect, String vault, Activity undone, @Nullable String diff) {
    /** Like that of a rename, the preview repeats no secret. */
    public Undone {
      diff = diff == null ? null : Screen.masked(diff);
    }
  }

  /**
   * {@code versions} is how many the skill has that are no longer current. {@code pending} means
   * that no answer holds the erased text any more, but the database's files still may; the server
   * goes on removing it. For a purge of some versions, {@code versions} is how many were named, and
   * {@code kept} says what came with them and stays, since another version has it too.
   */
  public record Purged(
      @JsonUnwrapped Effect effect,
      String id,
      String vault,
      String slug,
      int versions,
      boolean pending,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> kept) {}
}
