package dev.skillstream.proposal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.command.ProposalApproved;
import dev.skillstream.command.ProposalExpired;
import dev.skillstream.command.ProposalPurged;
import dev.skillstream.command.ProposalRejected;
import dev.skillstream.command.ProposalWithdrawn;
import dev.skillstream.history.VersionDiffs;
import dev.skillstream.link.Impacts;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Impact;
import dev.skillstream.message.Membership;
import dev.skillstream.message.Page;
import dev.skillstream.message.ProposalMessages.ProposalReview;
import dev.skillstream.message.ProposalView;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.ProposalQueries;
import dev.skillstream.query.ProposalQueries.Row;
import dev.skillstream.read.Reads;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Lists, shows and closes proposals. Any write opens one, if its {@link Intent} says so. */
public record Proposals(Reads reads, Commands commands, Database database) {
  /** How long the content of a rejected or withdrawn proposal is kept. */
  private static final Duration KEPT = Duration.ofDays(30);

  private static final Set<String> STATUSES =
      Set.of(
          "all",
          ProposalView.OPEN,
          ProposalWords.APPROVED,
          ProposalWords.REJECTED,
          ProposalWords.WITHDRAWN,
          ProposalWords.PURGED);

  /** Newest first: the caller's own, and all of the vaults that they may write to. */
  public Page<ProposalView> list(
      Caller caller,
      @Nullable String vault,
      @Nullable String status,
      @Nullable String cursor,
      int limit) {
    String wanted = requireNonNullElse(status, ProposalView.OPEN);
    if (!STATUSES.contains(wanted)) {
      throw Failure.invalid(
          "status", "status must be one of " + String.join(", ", new TreeSet<>(STATUSES)));
    }
    List<String> after = Page.parts(cursor, "A");
    return Page.of(
            reads.read(
                caller,
                reading ->
                    reading
                        .tables()
                        .proposals()
                        .page(
                            reach(caller, vault),
                            wanted.equals("all") ? "" : wanted,
                            after.get(0),
                            after.get(1),
                            limit + 1)),
            limit,
            row -> row.openedAt() + "_" + row.id())
        .mapEach(row -> view(caller, row));
  }

  /** By its id, or the start of that. */
  public ProposalView get(Caller caller, String reference) {
    return view(caller, find(caller, reference));
  }

  public ProposalReview review(Caller caller, String reference) {
    Row row = find(caller, reference);
    if (!row.hasDraft()) {
      return new ProposalReview(
          view(caller, row),
          appliedDiff(caller, row),
          List.of(),
          Impact.NONE,
          false,
          List.of(),
          List.of(),
          false,
          "");
    }
    Impacts.awaitUsers(reads, caller, row.vaultId());
    Reviewed found = reads.readNamed(caller, reading -> Reviewed.of(reading, row));
    List<String> conflicts = new ArrayList<>(found.conflicts());
    List<String> warnings = List.of();
    boolean may =
        row.status().equals(ProposalView.OPEN)
            && conflicts.isEmpty()
            && !caller.readOnly()
            && caller.vault(row.vaultId()).manages();
    try {
      // Only the decider knows all that could stand in the way, such as a slug that was taken
      // since.
      warnings =
          may
              ? commands.findingsOf(
                  commands.run(
                      new Intent(caller, null, null, true, null), row.vaultId(), found.approval()))
              : warnings;
    } catch (Failure refusal) {
      if (Set.of(Failure.Kind.UNAVAILABLE, Failure.Kind.OVERLOADED, Failure.Kind.OUTCOME_UNKNOWN)
          .contains(refusal.kind())) {
        throw refusal;
      }
      may = false;
      if (refusal.kind() != Failure.Kind.FORBIDDEN) {
        conflicts.add(refusal.getMessage());
      }
    }
    return new ProposalReview(
        view(caller, row),
        found.diff(),
        found.adds(),
        found.breaks(),
        !found.approval().getVersions().isEmpty(),
        conflicts,
        warnings,
        may,
        found.plan());
  }

  /** With the {@code plan} of a review, exactly what that showed is applied, or nothing. */
  public Outcome approve(Intent intent, String reference, @Nullable String plan) {
    Row row = find(intent.caller(), reference);
    ProposalApproved approval =
        !row.status().equals(ProposalView.OPEN)
            ? null
            : reads.<@Nullable ProposalApproved>read(
                intent.caller(), reading -> Reviewed.approvalOf(reading, row));
    // Without the versions, the decider refuses a proposal whose skills have moved on.
    boolean shown = approval != null && Reviewed.planOf(approval).equals(plan);
    if (approval != null && plan != null && !shown && approval.getVersions().isEmpty()) {
      throw new Failure(
          Failure.Kind.STALE_VERSION,
          "This plan is not that of the proposal, so nothing was applied; look at it again");
    }
    try {
      return commands.run(
          intent,
          row.vaultId(),
          shown ? requireNonNull(approval) : new ProposalApproved(row.id(), List.of(), List.of()));
    } catch (Failure refusal) {
      throw refusal.kind() == Failure.Kind.STALE_VERSION
          ? explained(refusal, intent.caller(), row.id(), plan)
          : refusal;
    }
  }

  /** The decider asks for another look, which helps neither with a conflict nor without a plan. */
  private Failure explained(Failure stale, Caller caller, String id, @Nullable String plan) {
    List<String> conflicts = review(caller, id).conflicts();
    if (!conflicts.isEmpty()) {
      return Failure.at(
          stale.kind(),
          "versions",
          "This proposal cannot be applied: " + conflicts.get(0),
          "reject it, and ask its author to make a new one");
    }
    return plan != null
        ? stale
        : Failure.at(
            stale.kind(),
            "plan",
            "This proposal needs a merge, since a skill of it has changed, so nothing was applied",
            "look at the merged result, then send its plan with --plan or as \"plan\"; or approve"
                + " on a terminal without --yes");
  }

  public Outcome reject(Intent intent, String reference, @Nullable String note) {
    Row row = find(intent.caller(), reference);
    return commands.run(
        intent,
        row.vaultId(),
        new ProposalRejected(row.id(), note == null || note.isBlank() ? null : note.strip()));
  }

  public Outcome withdraw(Intent intent, String reference) {
    Row row = find(intent.caller(), reference);
    return commands.run(
        intent.caller(), intent.aboutAProposal(row.vaultId()).add(new ProposalWithdrawn(row.id())));
  }

  public Outcome purge(Intent intent, String reference) {
    Row row = find(intent.caller(), reference);
    return commands.run(intent, row.vaultId(), new ProposalPurged(row.id()));
  }

  /** Erases the content of those that were closed long enough before {@code now}. */
  public void expire(Instant now) {
    commands.runAsSystem(
        database.read(sql -> new ProposalQueries(sql).closedBefore(now.minus(KEPT))),
        Row::vaultId,
        row -> new ProposalExpired(row.id()));
  }

  private @Nullable String appliedDiff(Caller caller, Row row) {
    if (!row.status().equals(ProposalWords.APPROVED)) {
      return null;
    }
    try {
      return VersionDiffs.ofSkills(
          reads,
          caller,
          reads.read(
              caller,
              reading -> {
                HistoryQueries history = reading.tables().history();
                return history
                    .madeBy(requireNonNull(history.command(row.vaultId(), row.closedSequence())))
                    .stream()
                    .map(
                        made ->
                            new VersionDiffs.Step(
                                made.skillId(), made.version() - 1, made.version()))
                    .toList();
              }));
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.PURGED) {
        throw failure;
      }
      return null;
    }
  }

  private Row find(Caller caller, String reference) {
    String start = Ids.normal(reference.strip());
    List<Row> found =
        start.length() < ProposalView.SHORT_ID
            ? List.of()
            : reads.read(
                caller,
                reading -> reading.tables().proposals().startingWith(reach(caller, null), start));
    if (found.size() > 1) {
      throw new Failure(
          Failure.Kind.CONFLICT, "The ids of several proposals start like that; give more of it");
    }
    return found.stream().findAny().orElseThrow(() -> Failure.notFound("Proposal"));
  }

  private static ProposalQueries.Reach reach(Caller caller, @Nullable String vault) {
    return new ProposalQueries.Reach(
        caller.scope(vault), caller.id(), caller.within(Membership::manages).vaultIds());
  }

  private static ProposalView view(Caller caller, Row row) {
    return new ProposalView(
        row.id(),
        caller.vault(row.vaultId()).slug(),
        row.title(),
        row.authorId(),
        row.author(),
        row.status(),
        row.openedAt(),
        row.closedAt(),
        row.closedBy(),
        row.note(),
        row.status().equals(ProposalWords.APPROVED) ? row.closedSequence() : null);
  }
}
