package dev.skillstream.decider;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.Command;
import dev.skillstream.command.VaultColorSet;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.state.StateCodec;
import dev.skillstream.state.VaultState;
import java.time.Instant;
import java.util.List;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class ChangeKindTest {
  private final Vault vault = new Vault("team");

  @Test
  void theTableHasARowForEachChangeOfTheSchemaAndNoOther() {
    assertThat(ChangeKind.types().stream().map(Class::getName))
        .containsExactlyInAnyOrderElementsOf(
            Command.getClassSchema()
                .getField("changes")
                .schema()
                .getElementType()
                .getTypes()
                .stream()
                .map(Schema::getFullName)
                .toList());
  }

  @Test
  void aChangeWithoutARowIsRejectedWithItsWholeCommand() {
    record VaultEmptied() {}
    vault
        .when(Vault.skill("kept-out", ""), new VaultEmptied())
        .isRejected(ProblemCode.INVALID, "VaultEmptied is not a kind of change");
  }

  @Test
  void aChangeThatNoRuleVisitsIsRejected() {
    Command command =
        new Command(
            "c",
            vault.id,
            Vault.OWNER,
            List.of(new VaultColorSet("red")),
            false,
            false,
            null,
            null);
    PendingDecision untouched =
        new PendingDecision(
            new VaultState(vault.id, vault, new StateCodec()), command, Instant.EPOCH);
    new Vault.Result(untouched.decision())
        .isRejected(ProblemCode.INVALID, "no rule decides a VaultColorSet");
  }
}
