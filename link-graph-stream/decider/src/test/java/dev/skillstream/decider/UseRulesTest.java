package dev.skillstream.decider;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.Command;
import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.OwnerSet;
import dev.skillstream.command.UseForwarded;
import dev.skillstream.command.UseQuestioned;
import dev.skillstream.command.VaultEnabledSet;
import dev.skillstream.command.VaultUseAdded;
import dev.skillstream.fact.VaultUsed;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The two vaults' commands are delivered by hand, so that others can come between them. */
class UseRulesTest {
  private static final String BOTH = Ids.derive("both");
  private static final String LATER = Ids.derive("later");

  private final Vault team = new Vault("team");
  private final Vault shared = new Vault("shared");
  private final Deque<Command> onTheirWay = new ArrayDeque<>();
  private final List<String> actions = new ArrayList<>();

  /** The team's owner is no member of the shared vault, so the use rests on one admin. */
  @BeforeEach
  void begin() {
    team.given(new MemberSet(BOTH, Role.ADMIN));
    shared.given(new MemberSet(BOTH, Role.ADMIN));
    shared.as(BOTH, new VaultEnabledSet(true));
    shared.given(new OwnerSet(BOTH));
    shared.given(new MemberRemoved(Vault.OWNER));
    send(shared.as(BOTH, new VaultUseAdded(team.id)));
    deliver();
  }

  private void send(Vault.Result result) {
    Optional.ofNullable(result.accepted().followUp()).ifPresent(onTheirWay::add);
    result.accepted().notices().stream()
        .filter(notice -> !notice.getVaultId().equals(Reserved.DIRECTORY))
        .forEach(onTheirWay::add);
    result.facts(VaultUsed.class).forEach(use -> actions.add(use.getAction()));
  }

  private void deliver() {
    while (!onTheirWay.isEmpty()) {
      Command next = onTheirWay.remove();
      send((next.getVaultId().equals(team.id) ? team : shared).when(next));
    }
  }

  @Test
  void itLapsesWhenItsLastReaderIsDemoted() {
    send(team.when(new MemberSet(BOTH, Role.MEMBER)));
    deliver();
    assertThat(actions).containsExactly("began", "lapsed");
  }

  @Test
  void anAnswerToAnOlderListOfManagersEndsNothing() {
    shared.as(BOTH, new MemberSet(LATER, Role.MEMBER)).accepted();
    send(team.when(new MemberRemoved(BOTH)));
    team.given(new MemberSet(LATER, Role.ADMIN));
    deliver();
    assertThat(actions).containsExactly("began");

    send(shared.as(BOTH, new MemberRemoved(LATER)));
    deliver();
    assertThat(actions).containsExactly("began", "lapsed");
  }

  @Test
  void onlyTheServerQuestionsAUseAndItLapsesOnlyIfItsReaderIsDisabled() {
    team.when(new UseQuestioned(shared.id)).isRejected(ProblemCode.FORBIDDEN, "the server");
    send(team.as(Reserved.SYSTEM_ACTOR, new UseQuestioned(shared.id)));
    deliver();
    assertThat(actions).containsExactly("began");

    shared.knows(BOTH, true, Instant.EPOCH);
    send(team.as(Reserved.SYSTEM_ACTOR, new UseQuestioned(shared.id)));
    deliver();
    assertThat(actions).containsExactly("began", "lapsed");
  }

  @Test
  void someoneWhoCannotReadAVaultCannotUseIt() {
    shared.when(new VaultUseAdded(team.id)).isRejected(ProblemCode.FORBIDDEN, "Not a member");
    team.when(new UseForwarded("shared")).isRejected(ProblemCode.INVALID, "only the topology");
  }

  @Test
  void aVaultUsesALimitedNumberOfOthers() {
    IntFunction<Vault.Result> use =
        n -> team.when(new Vault("v" + n).when(new VaultUseAdded(team.id)).accepted().followUp());
    IntStream.range(1, Limits.USED_VAULTS).forEach(n -> use.apply(n).accepted());
    use.apply(0).isRejected(ProblemCode.TOO_LARGE, "used vaults");
  }
}
