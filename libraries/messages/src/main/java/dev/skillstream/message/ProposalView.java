package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * A proposal, without its content.
 *
 * @param vault its slug
 * @param status open, approved, rejected, withdrawn or purged
 * @param note given with a rejection
 * @param sequence that of the command which applied it, if it was approved
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ProposalView(
    String id,
    String vault,
    String title,
    String authorId,
    String author,
    String status,
    String openedAt,
    @Nullable String closedAt,
    @Nullable String closedBy,
    @Nullable String note,
    @Nullable Long sequence) {
  /** So many characters of its id are enough to name it. */
  public static final int SHORT_ID = 8;

  public static final String OPEN = "open";

  public String shortId() {
    return id.substring(0, SHORT_ID);
  }

  /** What became of it, in words. */
  public String fate() {
    return closedBy == null
        ? status
        : status + " by " + closedBy + (note == null ? "" : ": " + note);
  }
}
