package dev.skillstream.cli.edit;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.message.ProposalMessages;
import dev.skillstream.message.ProposalMessages.ProposalReview;
import dev.skillstream.message.ProposalView;
import dev.skillstream.remote.Address;
import dev.skillstream.transfer.Breakage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Reviewing proposals. Every command that writes opens one with {@code --propose}. */
@Command(
    name = "proposal",
    description = "Review the changes that others have proposed.",
    mixinStandardHelpOptions = true,
    footer = {
      "  skillstream update review --from ./review --propose",
      "  skillstream proposal list",
      "  skillstream proposal approve 3f2a9c1e"
    })
public final class ProposalCommand {
  private ProposalCommand() {}

  @Command(name = "list", description = "List your own proposals, and those that you may review.")
  static void list(
      @Option(names = "--vault", paramLabel = "VAULT", description = Help.ONE_VAULT)
          @Nullable String vault,
      @Option(names = "--all", description = "Also those that are closed.") boolean all,
      @Mixin Session session)
      throws IOException {
    session.showAll(
        session
            .api()
            .all(
                Address.of("proposals")
                    .with(
                        new ProposalMessages.ProposalQuery(vault, all ? "all" : null, null, null)),
                ProposalView.class),
        all ? "No proposals." : "No open proposals.",
        one ->
            List.of(
                one.shortId(),
                one.vault(),
                Phrases.local(one.openedAt()),
                one.author(),
                one.status(),
                one.title()));
  }

  @Command(
      name = "show",
      description = "Show a proposal's diff, and the references that it adds and breaks.")
  static void show(@Parameters(paramLabel = "ID") String id, @Mixin Session session)
      throws IOException {
    ProposalReview review = review(session, id);
    session.show(review, () -> linesOf(review).forEach(session.terminal::say));
  }

  @Command(name = "approve", description = "Show a proposal, ask, then apply exactly that.")
  static void approve(
      @Parameters(paramLabel = "ID") String id,
      @Option(
              names = "--plan",
              paramLabel = "PLAN",
              description = "Apply it only if it is still what `show` gave under this plan.")
          @Nullable String plan,
      @Mixin YesOption consent,
      @Mixin Session session)
      throws IOException {
    String shown = plan;
    if (plan == null && !consent.given) {
      ProposalReview review = review(session, id);
      linesOf(review).forEach(session.terminal::note);
      // For one that cannot be approved, the server gives the reason.
      if (review.mayApprove()) {
        session.terminal.confirm("Approve it?");
      }
      shown = review.mayApprove() ? review.plan() : "none";
    }
    close(session, id, "approve", new ProposalMessages.Approval(shown));
  }

  @Command(name = "reject", description = "Close a proposal without applying it.")
  static void reject(
      @Parameters(paramLabel = "ID") String id,
      @Option(names = "--note", paramLabel = "TEXT", description = "Why, for its author.")
          @Nullable String note,
      @Mixin Session session)
      throws IOException {
    close(session, id, "reject", new ProposalMessages.Rejection(note));
  }

  @Command(name = "withdraw", description = "Close a proposal of your own.")
  static void withdraw(@Parameters(paramLabel = "ID") String id, @Mixin Session session)
      throws IOException {
    close(session, id, "withdraw", null);
  }

  @Command(name = "purge", description = "Erase a proposal's content, title and note for good.")
  static void purge(
      @Parameters(paramLabel = "ID") String id, @Mixin YesOption consent, @Mixin Session session)
      throws IOException {
    if (!consent.given) {
      session.terminal.confirm("Erase proposal " + id + " for good?");
    }
    ProposalView purged =
        session.api().post(Address.of("proposals", id, "purge"), null, ProposalView.class);
    session.show(purged, "erased proposal " + purged.shortId());
  }

  private static ProposalReview review(Session session, String id) throws IOException {
    return session.api().get(Address.of("proposals", id), ProposalReview.class);
  }

  private static void close(Session session, String id, String action, @Nullable Record body)
      throws IOException {
    ProposalView closed =
        session.api().post(Address.of("proposals", id, action), body, ProposalView.class);
    session.show(closed, closed.status() + " proposal " + closed.shortId() + ": " + closed.title());
  }

  private static List<String> linesOf(ProposalReview review) {
    ProposalView proposal = review.proposal();
    List<String> lines =
        new ArrayList<>(
            List.of(
                proposal.title(),
                "by "
                    + proposal.author()
                    + " in "
                    + proposal.vault()
                    + " at "
                    + Phrases.local(proposal.openedAt())
                    + "; "
                    + proposal.fate(),
                ""));
    requireNonNullElse(review.diff(), "Its content has been erased.").lines().forEach(lines::add);
    review.adds().forEach(place -> lines.add("adds " + place));
    review.warnings().forEach(warning -> lines.add("warning: " + warning));
    review.conflicts().forEach(conflict -> lines.add("conflict: " + conflict));
    if (!review.conflicts().isEmpty()) {
      lines.add("it cannot be approved; its author can make a new one, and withdraw this");
    }
    if (proposal.status().equals(ProposalView.OPEN) && review.conflicts().isEmpty()) {
      lines.addAll(Breakage.foreseen("approving it", review.breaks()));
      if (review.merged()) {
        lines.add(
            "its skills have changed since, so this is the merged result; its plan is "
                + review.plan());
      }
    }
    return lines;
  }
}
