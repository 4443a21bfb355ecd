package dev.skillstream.console;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.message.Failure;
import dev.skillstream.message.ProposalMessages;
import dev.skillstream.message.ProposalView;
import dev.skillstream.message.VaultView;
import dev.skillstream.proposal.Proposals;
import java.util.Map;

/** A vault's proposals, and the review of one. */
record ProposalPages(Proposals proposals) {
  private static final int PAGE = 50;

  void mount(Router router) {
    router.get(
        "/vaults/{vault}/proposals",
        visit -> {
          VaultView vault = visit.vault();
          boolean all = !visit.parameter("all").isEmpty();
          visit.show(
              "proposals",
              vault,
              Map.of(
                  "all",
                  all,
                  "page",
                  proposals.list(
                      visit.caller(),
                      vault.id(),
                      all ? "all" : null,
                      visit.http().queryParam("cursor"),
                      PAGE)));
        });
    router.get("/proposals/{proposal}", this::review);
    router.post("/proposals/{proposal}", this::close);
  }

  private Reply close(Visit visit) {
    ProposalView proposal = proposals.get(visit.caller(), visit.http().pathParam("proposal"));
    String id = proposal.id();
    visit.requireSeen(
        proposal.status(), "This proposal has been " + proposal.status() + " meanwhile");
    String said;
    switch (visit.field("action")) {
      case "approve" -> {
        proposals.approve(visit.intent(), id, visit.field("plan"));
        said = "Approved. Its changes are applied.";
      }
      case "reject" -> {
        proposals.reject(visit.intent(), id, visit.field("note"));
        said = "Rejected.";
      }
      case "withdraw" -> {
        proposals.withdraw(visit.intent(), id);
        said = "Withdrawn.";
      }
      case "purge" -> {
        proposals.purge(visit.intent(), id);
        said = "Its content is erased.";
      }
      default ->
          throw Failure.invalid("action", "action must be approve, reject, withdraw or purge");
    }
    return visit.done(Urls.proposal(id), said);
  }

  private void review(Visit visit) {
    ProposalMessages.ProposalReview review =
        proposals.review(visit.caller(), visit.http().pathParam("proposal"));
    visit.show(
        "proposal",
        visit.vault(review.proposal().vault()),
        Map.of(
            "review",
            review,
            "diff",
            visit.diff(requireNonNullElse(review.diff(), "")),
            "mine",
            review.proposal().authorId().equals(visit.caller().id()),
            "writes",
            !visit.caller().readOnly()));
  }
}
