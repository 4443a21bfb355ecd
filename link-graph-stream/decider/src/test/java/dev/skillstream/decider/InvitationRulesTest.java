package dev.skillstream.decider;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.AnswerForwarded;
import dev.skillstream.command.MemberInvited;
import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.OwnerSet;
import dev.skillstream.command.VaultEnabledSet;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.fact.InvitationWritten;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Ids;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InvitationRulesTest {
  private static final String ADMIN = Ids.derive("admin");
  private static final String GUEST = Ids.derive("guest");

  private final Vault vault = new Vault("team");

  InvitationRulesTest() {
    vault.knows(ADMIN, false, null);
    vault.knows(GUEST, false, null);
    vault.given(new MemberSet(ADMIN, Role.ADMIN));
  }

  private String invite(String sender, Role role) {
    return vault.as(sender, new MemberInvited(GUEST + "@example.com", role)).id(0);
  }

  private Vault.Result accept(String invitation) {
    return vault.forwarded(GUEST, new AnswerForwarded(invitation, true, GUEST + "@example.com"));
  }

  @Test
  void acceptingGivesTheRoleOnce() {
    String invitation = invite(ADMIN, Role.ADMIN);
    assertThat(accept(invitation).events(MemberWritten.class))
        .containsExactly(new MemberWritten(GUEST, Role.ADMIN, true));
    accept(invitation).isRejected(ProblemCode.INVALID, "no longer pending");
  }

  @Test
  void aSuccessorTakesTheVaultOver() {
    assertThat(accept(invite(Vault.OWNER, Role.OWNER)).events(MemberWritten.class))
        .containsExactly(
            new MemberWritten(Vault.OWNER, Role.ADMIN, true),
            new MemberWritten(GUEST, Role.OWNER, true));
  }

  @Test
  void nobodyInvitesThemselvesOrOffersMoreThanTheyHave() {
    vault
        .as(ADMIN, new MemberInvited(" " + ADMIN + "@EXAMPLE.com", Role.ADMIN))
        .isRejected(ProblemCode.INVALID, "your own account");
    vault
        .as(ADMIN, new MemberInvited("a@example.com", Role.OWNER))
        .isRejected(ProblemCode.FORBIDDEN, "Only the owner");
  }

  @Test
  void removingTheInviteeEndsItButNotALaterOne() {
    String invitation = invite(Vault.OWNER, Role.ADMIN);
    vault.given(new MemberSet(GUEST, Role.MEMBER));
    vault.given(new MemberRemoved(GUEST));
    accept(invitation).isRejected(ProblemCode.INVALID, "no longer pending");
    accept(invite(Vault.OWNER, Role.MEMBER)).accepted();
  }

  @Test
  void demotingTheSenderEndsItEvenIfTheSameCommandPromotesThemAgain() {
    String invitation = invite(ADMIN, Role.MEMBER);
    vault.given(new MemberSet(ADMIN, Role.MEMBER), new MemberSet(ADMIN, Role.ADMIN));
    accept(invitation).isRejected(ProblemCode.INVALID, "no longer pending");
  }

  @Test
  void anInvitationPastTheFiveHundredThatOneCommandEndsCannotBeAccepted() {
    List<String> invitations =
        IntStream.range(0, 501)
            .mapToObj(
                n -> vault.as(ADMIN, new MemberInvited(n + "@example.com", Role.MEMBER)).id(0))
            .toList();
    List<String> left = new ArrayList<>(invitations);

    vault
        .when(new MemberRemoved(ADMIN))
        .facts(InvitationWritten.class)
        .forEach(ended -> left.remove(ended.getInvitationId()));

    assertThat(left).hasSize(1);
    String email = invitations.indexOf(left.get(0)) + "@example.com";
    vault
        .forwarded(GUEST, new AnswerForwarded(left.get(0), true, email))
        .isRejected(ProblemCode.INVALID, "no longer pending");
  }

  @Test
  void handingTheVaultOverEndsTheInvitationOfASuccessorAndNoOther() {
    String successor = invite(Vault.OWNER, Role.OWNER);
    vault.given(new MemberInvited("other@example.com", Role.ADMIN));
    vault.as(ADMIN, new VaultEnabledSet(true)).accepted();
    assertThat(vault.when(new OwnerSet(ADMIN)).facts(InvitationWritten.class))
        .extracting(InvitationWritten::getInvitationId)
        .containsExactly(successor);
  }

  @Test
  void aDisabledUserCannotWriteAndTheirInvitationStaysEnded() {
    String invitation = invite(ADMIN, Role.MEMBER);
    Instant later = Instant.ofEpochSecond(2_000_000);
    vault.knows(ADMIN, true, later);
    vault.as(ADMIN, Vault.skill("late", "")).isRejected(ProblemCode.FORBIDDEN, "is disabled");
    vault.knows(ADMIN, false, later);
    accept(invitation).isRejected(ProblemCode.INVALID, "no longer pending");
  }
}
