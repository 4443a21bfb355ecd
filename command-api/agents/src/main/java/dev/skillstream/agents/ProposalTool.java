package dev.skillstream.agents;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.ProposalMessages;
import dev.skillstream.message.ProposalView;
import dev.skillstream.proposal.Proposals;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells an agent what became of its proposals. */
record ProposalTool(Proposals proposals) {
  private static final int LISTED = 20;

  record Asked(@Nullable String proposal) {}

  String status(Caller caller, Asked asked) {
    String id = asked.proposal;
    if (id != null) {
      ProposalMessages.ProposalReview review = proposals.review(caller, id);
      return line(review.proposal())
          + review.conflicts().stream()
              .map(
                  conflict ->
                      "\nIt cannot be applied, since "
                          + conflict
                          + ". Read the skill again, and make a new proposal.")
              .collect(Collectors.joining());
    }
    List<ProposalView> latest = proposals.list(caller, null, "all", null, LISTED).items();
    return latest.isEmpty()
        ? "There are no proposals."
        : latest.stream().map(one -> "- " + line(one)).collect(Collectors.joining("\n"));
  }

  private static String line(ProposalView proposal) {
    return "Proposal "
        + proposal.shortId()
        + " of "
        + proposal.author()
        + " in "
        + proposal.vault()
        + ", \""
        + proposal.title()
        + "\", is "
        + (proposal.status().equals(ProposalView.OPEN)
            ? "open, and waits for a review"
            : proposal.fate());
  }
}
