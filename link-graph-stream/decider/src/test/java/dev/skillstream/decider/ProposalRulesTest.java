package dev.skillstream.decider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skillstream.command.ChangesProposed;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.ProposalApproved;
import dev.skillstream.command.ProposalRejected;
import dev.skillstream.command.ProposalWithdrawn;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillPurged;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.command.VaultSettingSet;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.outcome.SkillVersion;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ProposalRulesTest {
  private static final String MEMBER = Ids.derive("member");
  private static final String ADMIN = Ids.derive("admin");

  private final Vault vault = new Vault("team");
  private String skill;

  @BeforeEach
  void setUp() {
    vault.given(new MemberSet(MEMBER, Role.MEMBER));
    vault.given(new MemberSet(ADMIN, Role.ADMIN));
    skill = vault.given(Vault.skill("guide", "a\nb\nc\n"));
  }

  private SkillUpdated text(String markdown) {
    return Vault.update(skill).setMarkdown(markdown).build();
  }

  private String propose(String actor, Object change) {
    return vault.as(actor, change, new ChangesProposed(null)).id(1);
  }

  private static ProposalApproved approval(String id) {
    return new ProposalApproved(id, List.of(), List.of());
  }

  @Test
  void aProposalWritesNoSkillAndItsApprovalDoesOnce() {
    Vault.Result opened =
        vault.as(MEMBER, Vault.skill("more", Vault.mentioning(skill)), new ChangesProposed("More"));
    assertThat(opened.events(SkillWritten.class)).isEmpty();
    assertThat(opened.links()).isEmpty();
    vault.as(MEMBER, approval(opened.id(1))).isRejected(ProblemCode.FORBIDDEN, "approve or reject");
    vault
        .as(MEMBER, new ProposalRejected(opened.id(1), null))
        .isRejected(ProblemCode.FORBIDDEN, "approve or reject");
    Vault.Result approved = vault.when(approval(opened.id(1)));
    assertThat(approved.links()).containsExactly("+" + skill);
    assertThat(approved.events(SkillWritten.class).get(0).getSkillId()).isEqualTo(opened.id(0));
    vault.as(ADMIN, approval(opened.id(1))).isRejected(ProblemCode.CONFLICT, "no longer open");
  }

  @Test
  void aFaultyOneIsRefusedAtOnceAndAgainAtItsApproval() {
    vault
        .as(MEMBER, text(Vault.mentioning(Ids.derive("none"))), new ChangesProposed(null))
        .isRejected(ProblemCode.INVALID, "not found");
    vault
        .as(MEMBER, new MemberSet(MEMBER, Role.ADMIN), new ChangesProposed(null))
        .isRejected(ProblemCode.INVALID, "can be proposed");
    vault.as(MEMBER, new ChangesProposed(null), text("x")).isRejected(ProblemCode.FORBIDDEN, "");
    vault
        .as(Ids.derive("outsider"), text("x"), new ChangesProposed(null))
        .isRejected(ProblemCode.FORBIDDEN, "Not a member");
    String id = propose(MEMBER, Vault.skill("taken", ""));
    vault.given(Vault.skill("taken", ""));
    vault.when(approval(id)).isRejected(ProblemCode.CONFLICT, "taken");
  }

  @Test
  void aMergeNeedsTheVersionThatWasShownAndTheTrueTexts() {
    String id = propose(MEMBER, text("A\nb\nc\n"));
    vault.given(text("a\nb\nC\n"));
    List<SkillVersion> shown = List.of(new SkillVersion(skill, 2));
    vault.when(approval(id)).isRejected(ProblemCode.STALE_VERSION, "changed since you were shown");
    vault
        .when(new ProposalApproved(id, shown, List.of("a\nb\nc\n", "a\nb\nforged\n")))
        .isRejected(ProblemCode.CONFLICT, "guide/SKILL.md");
    assertThat(
            vault.when(new ProposalApproved(id, shown, List.of("a\nb\nc\n", "a\nb\nC\n"))).text())
        .isEqualTo("A\nb\nC\n");
  }

  @Test
  void requiredReviewClosesEveryOtherWayInButAPurge() {
    VaultSettingSet required = new VaultSettingSet("review", "required");
    vault.given(text("second"));
    vault.as(ADMIN, required).isRejected(ProblemCode.FORBIDDEN, "");
    vault.given(required);
    Stream.of(
            text("x"),
            Vault.skill("new", ""),
            Vault.file(skill, null, "a.md", ""),
            SkillDeleted.newBuilder().setSkillId(skill).build())
        .forEach(change -> vault.when(change).isRejected(ProblemCode.FORBIDDEN, "only by review"));
    vault.when(SkillPurged.newBuilder().setSkillId(skill).build()).accepted();
    String id = propose(ADMIN, text("x"));
    vault.as(ADMIN, approval(id)).isRejected(ProblemCode.FORBIDDEN, "their own");
    assertThat(vault.when(approval(id)).text()).isEqualTo("x");
  }

  @Test
  void anAuthorHasALimitedNumberOpen() {
    List<String> ids =
        IntStream.range(0, Limits.OPEN_PROPOSALS)
            .mapToObj(n -> propose(MEMBER, text("v" + n)))
            .toList();
    vault
        .as(MEMBER, text("more"), new ChangesProposed(null))
        .isRejected(ProblemCode.TOO_LARGE, "open proposals");
    String others = propose(ADMIN, text("more"));
    vault
        .as(MEMBER, new ProposalWithdrawn(others))
        .isRejected(ProblemCode.NOT_FOUND, "Proposal not found");
    vault
        .as(ADMIN, new ProposalWithdrawn(ids.get(0)))
        .isRejected(ProblemCode.FORBIDDEN, "Only its author");
    vault.as(MEMBER, new ProposalWithdrawn(ids.get(0))).accepted();
    assertThat(propose(MEMBER, text("more"))).isNotIn(ids);
  }

  @Test
  void aPurgeOfASkillErasesTheDraftsThatHoldItsPast() {
    String stale = propose(MEMBER, text("a\nb\nc\nd\n"));
    vault.given(text("clean"));
    String current = propose(MEMBER, text("clean and more"));
    assertThat(
            vault
                .when(SkillPurged.newBuilder().setSkillId(skill).build())
                .facts(ProposalWritten.class))
        .extracting(ProposalWritten::getProposalId, ProposalWritten::getAction)
        .containsExactly(tuple(stale, "purged"));
    assertThat(vault.when(approval(current)).text()).isEqualTo("clean and more");
  }
}
