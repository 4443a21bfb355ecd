package dev.skillstream.decider;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.PurgeExpected;
import dev.skillstream.command.ShareCreated;
import dev.skillstream.command.ShareFilled;
import dev.skillstream.command.ShareNarrowed;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillPurged;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.fact.SharesEnded;
import dev.skillstream.fact.SkillsShared;
import dev.skillstream.fact.SkillsUnshared;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import java.util.List;
import org.junit.jupiter.api.Test;

class ShareRulesTest {
  private static final String MAKER = Ids.derive("maker");
  private static final String LINK = Ids.derive("a link of another vault");

  private final Vault vault = new Vault("team");
  private final String one = vault.given(Vault.skill("one", "First"));
  private final String two = vault.given(Vault.skill("two", ""));

  ShareRulesTest() {
    vault.given(new MemberSet(MAKER, Role.ADMIN));
  }

  private List<String> joining(boolean live, String... skillIds) {
    return vault
        .as(Reserved.SYSTEM_ACTOR, new ShareFilled(LINK, MAKER, live, List.of(skillIds)))
        .facts(SkillsShared.class)
        .stream()
        .flatMap(shared -> shared.getSkillIds().stream())
        .toList();
  }

  @Test
  void aMemberCannotShareAndOnlyTheServerFills() {
    vault.given(new MemberSet(MAKER, Role.MEMBER));
    vault
        .as(MAKER, new ShareCreated(one, "a".repeat(64), false, null))
        .isRejected(ProblemCode.FORBIDDEN, "Only enterprise admins");
    vault
        .when(new ShareFilled(LINK, Vault.OWNER, true, List.of(one)))
        .isRejected(ProblemCode.FORBIDDEN, "Only the server");
    assertThat(joining(true, one)).isEmpty();
  }

  @Test
  void aFrozenLinkIsFilledOnce() {
    assertThat(joining(false, one)).containsExactly(one);
    assertThat(joining(false, two)).isEmpty();
  }

  @Test
  void aSkillThatHasLeftDoesNotJoinAgain() {
    joining(true, one);
    assertThat(vault.when(new ShareNarrowed(LINK, one)).facts(SkillsUnshared.class))
        .containsExactly(new SkillsUnshared(LINK, List.of(one), "withdrawn"));
    assertThat(joining(true, one, two)).containsExactly(two);
  }

  @Test
  void aVaultThatHasWithdrawnLendsNothingMore() {
    joining(true, one);
    vault.given(new ShareNarrowed(LINK, null));
    assertThat(joining(true, two)).isEmpty();
  }

  @Test
  void aMemberCannotNarrowAnothersLink() {
    joining(true, one);
    String member = vault.given(new MemberSet(Ids.derive("member"), Role.MEMBER));
    vault
        .as(member, new ShareNarrowed(LINK, one))
        .isRejected(ProblemCode.NOT_FOUND, "Share not found");
  }

  @Test
  void aPurgeADeletionAndADemotionEachReachLinksOfOtherVaults() {
    joining(true, one, two);
    vault.given(Vault.update(one).setMarkdown("Second").build());
    assertThat(vault.when(new SkillPurged(one)).facts(SkillsUnshared.class))
        .containsExactly(new SkillsUnshared(null, List.of(one), "purged"));
    assertThat(vault.when(new SkillDeleted(two, null)).facts(SkillsUnshared.class))
        .containsExactly(new SkillsUnshared(null, List.of(two), "deleted"));
    assertThat(vault.when(new MemberRemoved(MAKER)).facts(SharesEnded.class))
        .containsExactly(new SharesEnded(MAKER));
  }

  @Test
  void aPurgeWinsAgainstARevertThatWasReadBeforeIt() {
    vault.given(Vault.update(one).setMarkdown("Second").build());
    vault.given(new SkillPurged(one));
    SkillUpdated revert = Vault.update(one).setExpectedVersion(2).setMarkdown("First").build();
    vault.when(revert, new PurgeExpected(one, 1)).isRejected(ProblemCode.CONFLICT, "was purged");
    vault.when(revert, new PurgeExpected(one, 2)).accepted();
  }
}
