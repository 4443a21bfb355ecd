package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.wire.Limits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the routes for proposals take and give. */
public final class ProposalMessages {
  private ProposalMessages() {}

  /** The answer to a write that was proposed. */
  public record Opened(String proposalId) {}

  /** Without a status, only the open ones are listed; {@code all} lists every one. */
  public record ProposalQuery(
      @Nullable String vault,
      @Nullable String status,
      @Nullable String cursor,
      @Nullable @Range(max = 1_000) Integer limit) {}

  /**
   * What a reviewer is shown.
   *
   * @param diff what approving it would change now; for one that conflicts or is closed, what it
   *     changed or would have. Null if its content is erased
   * @param adds the references that it adds, each as place -> target
   * @param breaks the references of other skills that it would break
   * @param merged whether its skills have changed since, so that the diff is the result of a merge
   * @param conflicts why it cannot be approved as it is
   * @param warnings of secrets and hidden text in it
   * @param plan stands for exactly this diff; an approval gives it back
   */
  public record ProposalReview(
      @JsonUnwrapped ProposalView proposal,
      @Nullable String diff,
      List<String> adds,
      Impact breaks,
      boolean merged,
      List<String> conflicts,
      List<String> warnings,
      boolean mayApprove,
      String plan) {}

  /**
   * Without a {@code plan}, it is approved only if none of its skills has changed since it was
   * made.
   */
  public record Approval(@Nullable String plan) {}

  public record Rejection(@Nullable @Range(min = 0, max = Limits.NOTE_LENGTH) String note) {}
}
