package dev.skillstream.decider;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.TokenIssued;
import dev.skillstream.command.TokenRevoked;
import dev.skillstream.command.TokenUsed;
import dev.skillstream.command.UserCreated;
import dev.skillstream.command.UserDisabledSet;
import dev.skillstream.event.TokenRegistered;
import dev.skillstream.event.TokenRemoved;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class TokenRulesTest {
  private static final Instant SOON = Instant.ofEpochSecond(1_000_100);
  private static final Instant LATER = Instant.ofEpochSecond(2_000_000);

  private final Vault directory = Vault.directory();
  private final String admin = user("boss", true);
  private final String user = user("user", false);
  private int issued;

  private String user(String name, boolean isAdmin) {
    return directory
        .as(Reserved.SYSTEM_ACTOR, new UserCreated(name, name + "@example.com", isAdmin))
        .id(0);
  }

  private Vault.Result issue(String actor, Instant expiry, String used, boolean session) {
    return directory.as(
        actor,
        new TokenIssued(user, "%064d".formatted(issued++), "", expiry),
        new TokenUsed(used, session));
  }

  private static Instant expiryOf(Vault.Result issue) {
    return issue.events(TokenRegistered.class).get(0).getExpiresAt();
  }

  @Test
  void aTokenExpiresNoLaterThanTheOneThatIssuedIt() {
    String brief = issue(user, SOON, null, false).id(0);
    assertThat(expiryOf(issue(user, null, brief, false))).isEqualTo(SOON);
    assertThat(expiryOf(issue(user, LATER, brief, false))).isEqualTo(SOON);
    assertThat(expiryOf(issue(user, SOON.minusSeconds(1), brief, false)))
        .isEqualTo(SOON.minusSeconds(1));
  }

  @Test
  void aSessionIsBoundAndBindsAsWhatItWasSignedInWith() {
    String ofBrief = issue(user, LATER, issue(user, SOON, null, false).id(0), true).id(0);
    String ofPermanent = issue(user, LATER, issue(user, null, null, false).id(0), true).id(0);
    assertThat(expiryOf(issue(user, null, ofBrief, false))).isEqualTo(SOON);
    assertThat(expiryOf(issue(user, null, ofPermanent, false))).isNull();
  }

  @Test
  void revokingATokenRemovesItsSessionsButNotItsSuccessor() {
    String old = issue(user, null, null, false).id(0);
    String session = issue(user, LATER, old, true).id(0);
    issue(user, null, old, false).accepted();
    assertThat(directory.as(user, new TokenRevoked(old)).events(TokenRemoved.class))
        .extracting(TokenRemoved::getTokenId)
        .containsExactly(old, session);
    issue(user, null, old, false).isRejected(ProblemCode.FORBIDDEN, "has ended");
  }

  @Test
  void disablingAnAdministratorEndsTheTokensThatTheyIssued() {
    String given = issue(admin, null, null, false).id(0);
    issue(user, null, null, false).accepted();
    assertThat(
            directory
                .as(Reserved.SYSTEM_ACTOR, new UserDisabledSet(admin, true))
                .events(TokenRemoved.class))
        .extracting(TokenRemoved::getTokenId)
        .containsExactly(given);
  }
}
