package dev.skillstream.decider;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.CommitNoted;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class CommitTimeTest {
  @Test
  void noLaterCommandSharesTheMillisecondOfACommit() {
    Vault vault = new Vault("team");
    // The fixture's clock runs backwards, so each command gets the earliest time that it may have.
    Instant commit =
        timeOf(
            vault.when(
                Vault.skill("a", ""),
                new CommitNoted(
                    "b".repeat(40),
                    "c".repeat(40),
                    "skills",
                    "a".repeat(40),
                    "Author",
                    Instant.EPOCH,
                    "Subject",
                    List.of(),
                    true,
                    null)));
    Instant next = timeOf(vault.when(Vault.skill("b", "")));
    assertThat(next).isAfter(commit);
  }

  private static Instant timeOf(Vault.Result result) {
    return ((Decision.Accepted) result.decision()).events().get(0).getTime();
  }
}
