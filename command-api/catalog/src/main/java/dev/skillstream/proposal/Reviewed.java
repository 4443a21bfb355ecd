package dev.skillstream.proposal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.command.ProposalApproved;
import dev.skillstream.merge.Rebase;
import dev.skillstream.message.Impact;
import dev.skillstream.message.ProposalView;
import dev.skillstream.outcome.SkillVersion;
import dev.skillstream.query.ProposalQueries;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.ProposalWords;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What one proposal would do, on one snapshot of the tables. */
record Reviewed(
    ProposalApproved approval,
    String diff,
    List<String> adds,
    Impact breaks,
    List<String> conflicts) {
  /**
   * A proposal that is closed, or that conflicts, is shown against the versions that it was made
   * against.
   */
  static Reviewed of(Reading reading, ProposalQueries.Row row) {
    if (!row.status().equals(ProposalView.OPEN)) {
      return asProposed(
          reading, row, new ProposalApproved(row.id(), List.of(), List.of()), List.of());
    }
    Set<String> texts = new TreeSet<>();
    Rebase now = rebase(reading, row, texts);
    ProposalApproved approval = approval(row, now, texts);
    if (!now.conflicts.isEmpty()) {
      return asProposed(reading, row, approval, List.copyOf(now.conflicts));
    }
    Sketches sketches = new Sketches(reading, row.vaultId(), now);
    ProposedReferences references = new ProposedReferences(reading, row.vaultId(), sketches);
    return new Reviewed(
        approval, sketches.diff(), references.added(), references.broken(), List.of());
  }

  private static Reviewed asProposed(
      Reading reading, ProposalQueries.Row row, ProposalApproved approval, List<String> conflicts) {
    Reading then = reading.at(reading.momentOf(row.vaultId(), row.openedSequence()));
    Sketches sketches = new Sketches(then, row.vaultId(), rebase(then, row, new HashSet<>()));
    return new Reviewed(
        approval,
        sketches.diff(),
        new ProposedReferences(then, row.vaultId(), sketches).added(),
        Impact.NONE,
        conflicts);
  }

  /** Null if its draft has just been erased. */
  static @Nullable ProposalApproved approvalOf(Reading reading, ProposalQueries.Row row) {
    Set<String> texts = new TreeSet<>();
    return !requireNonNull(reading.tables().proposals().byId(row.id())).hasDraft()
        ? null
        : approval(row, rebase(reading, row, texts), texts);
  }

  /** A draft never changes and a rebase is a pure function, so the versions fix the content. */
  static String planOf(ProposalApproved approval) {
    return Contents.hash((approval.getProposalId() + approval.getVersions()).getBytes(UTF_8))
        .substring(0, 16);
  }

  String plan() {
    return planOf(approval);
  }

  private static Rebase rebase(Reading reading, ProposalQueries.Row row, Set<String> texts) {
    return new Rebase(
        ProposalWords.decode(reading.content(row.vaultId(), row.draftHash())),
        new TablePresent(reading.tables().skills(), texts));
  }

  private static ProposalApproved approval(
      ProposalQueries.Row row, Rebase rebase, Set<String> texts) {
    return new ProposalApproved(
        row.id(),
        rebase.moved.entrySet().stream()
            .map(skill -> new SkillVersion(skill.getKey(), skill.getValue()))
            .toList(),
        List.copyOf(texts));
  }
}
