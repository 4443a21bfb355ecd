package dev.skillstream.console;

import dev.skillstream.http.Statuses;
import dev.skillstream.message.Failure;
import dev.skillstream.message.ProposalMessages;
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
    router.get("/proposals/{proposal}", visit -> review(visit, ""));
    router.post("/proposals/{proposal}", this::close);
  }

  private void close(Visit visit) {
    String id = proposals.get(visit.caller(), visit.http().pathParam("proposal")).id();
    try {
      switch (visit.field("action")) {
        case "approve" -> proposals.approve(visit.intent(), id, visit.field("plan"));
        case "reject" -> proposals.reject(visit.intent(), id, visit.field("note"));
        case "withdraw" -> proposals.withdraw(visit.intent(), id);
        case "purge" -> proposals.purge(visit.intent(), id);
        default ->
            throw Failure.invalid("action", "action must be approve, reject, withdraw or purge");
      }
      visit.redirect(Urls.proposal(id));
    } catch (Failure failure) {
      visit.http().status(Statuses.of(failure));
      review(visit, failure.getMessage());
    }
  }

  private void review(Visit visit, String fault) {
    ProposalMessages.ProposalReview review =
        proposals.review(visit.caller(), visit.http().pathParam("proposal"));
    visit.show(
        "proposal",
        visit.vault(review.proposal().vault()),
        Map.of(
            "review",
            review,
            "fault",
            fault,
            "mine",
            review.proposal().authorId().equals(visit.caller().id()),
            "writes",
            !visit.caller().readOnly()));
  }
}
