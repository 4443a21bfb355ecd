package dev.skillstream.decider;

import static dev.skillstream.decider.Vault.skill;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.Command;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.event.Event;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CrossVaultRulesTest {
  private final Vault home = new Vault("home");
  private final Vault other = new Vault("other");
  private final String near = home.given(skill("near", ""));
  private final String far = other.given(skill("far", ""));
  private final Decision.Accepted checked =
      other.when(new ManualLinkAdded(near, far, "related", null, home.id)).accepted();

  @Test
  void theTargetsVaultChangesNothingUntilTheLinkIsAccepted() {
    assertThat(checked.events()).isEmpty();
  }

  @Test
  void theLinkGoesWithItsTarget() {
    Vault.Result added = home.when(checked.followUp());
    assertThat(added.links()).containsExactly("+" + far);
    other.when(notice(added)).accepted();
    assertThat(home.when(notice(other.when(new SkillDeleted(far, null)))).links())
        .containsExactly("-" + far);
  }

  @Test
  void alsoWhenTheTargetWentBetweenTheSteps() {
    other.given(new SkillDeleted(far, null));
    Command watch = notice(home.when(checked.followUp()));
    assertThat(home.when(notice(other.when(watch))).links()).containsExactly("-" + far);
  }

  @Test
  void aLogThatEndsBeforeTheRemovalStillOwesIt() {
    LooseEnds ends = new LooseEnds();
    Vault.Result added = home.when(checked.followUp());
    Stream.of(added, other.when(notice(added)))
        .forEach(result -> result.accepted().events().forEach(ends::follow));
    assertThat(ends.commands()).isEmpty();
    other.when(new SkillDeleted(far, null)).accepted().events().forEach(ends::follow);
    assertThat(home.when(notice(other.when(ends.commands().get(0)))).links())
        .containsExactly("-" + far);
  }

  @Test
  void aLogThatEndsBeforeAVaultIsOpenedStillOwesTheOpening() {
    LooseEnds ends = new LooseEnds();
    String vaultId = Ids.derive("new");
    ends.follow(
        new Event(
            Reserved.DIRECTORY,
            1L,
            "c",
            "system",
            Instant.EPOCH,
            0,
            true,
            new UserRegistered(Vault.OWNER, "reader", "reader@example.com", false, vaultId)));
    assertThat(ends.commands())
        .singleElement()
        .satisfies(
            command -> {
              assertThat(command.getVaultId()).isEqualTo(vaultId);
              assertThat(command.getChanges())
                  .containsExactly(
                      new VaultForwarded(
                          "personal", "reader's Vault", VaultType.PERSONAL, null, Vault.OWNER));
            });
  }

  private static Command notice(Vault.Result result) {
    return result.accepted().notices().get(0);
  }
}
