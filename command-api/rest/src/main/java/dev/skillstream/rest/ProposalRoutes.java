package dev.skillstream.rest;

import dev.skillstream.message.ProposalMessages;
import dev.skillstream.message.ProposalView;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.proposal.Proposals;
import dev.skillstream.write.Intent;
import java.util.List;
import java.util.function.BiFunction;

/** Reviewing proposals. A write opens one with {@code ?propose=true}. */
record ProposalRoutes(Proposals proposals) {
  List<Route> routes() {
    return List.of(
        Route.get("/proposals", "The caller's own proposals, and those that they may review")
            .query(ProposalMessages.ProposalQuery.class)
            .givesPage(
                ProposalView.class,
                call -> {
                  ProposalMessages.ProposalQuery query =
                      call.query(ProposalMessages.ProposalQuery.class);
                  return proposals.list(
                      call.caller,
                      query.vault(),
                      query.status(),
                      query.cursor(),
                      Call.pageSize(query.limit()));
                }),
        Route.get(
                "/proposals/{proposal}",
                "A proposal's diff, the references that it adds and breaks, and what became of it")
            .gives(
                ProposalMessages.ProposalReview.class,
                call -> proposals.review(call.caller, call.path("proposal"))),
        Route.post("/proposals/{proposal}/approve", "Apply a proposal, exactly as it was shown")
            .body(ProposalMessages.Approval.class)
            .gives(
                ProposalView.class,
                call ->
                    close(
                        call,
                        (intent, id) ->
                            proposals.approve(
                                intent, id, call.body(ProposalMessages.Approval.class).plan()))),
        Route.post("/proposals/{proposal}/reject", "Close a proposal, with a note for its author")
            .body(ProposalMessages.Rejection.class)
            .gives(
                ProposalView.class,
                call ->
                    close(
                        call,
                        (intent, id) ->
                            proposals.reject(
                                intent, id, call.body(ProposalMessages.Rejection.class).note()))),
        Route.post("/proposals/{proposal}/withdraw", "Close one of the caller's own proposals")
            .gives(ProposalView.class, call -> close(call, proposals::withdraw)),
        Route.post("/proposals/{proposal}/purge", "Erase a proposal's content, title and note")
            .gives(ProposalView.class, call -> close(call, proposals::purge)));
  }

  private ProposalView close(Call call, BiFunction<Intent, String, Outcome> write) {
    return proposals.get(
        call.caller,
        call.once(intent -> write.apply(intent, call.path("proposal"))).getIds().get(0));
  }
}
