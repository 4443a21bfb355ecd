package dev.skillstream.decider;

import static dev.skillstream.decider.Vault.file;
import static dev.skillstream.decider.Vault.mentioning;
import static dev.skillstream.decider.Vault.skill;
import static dev.skillstream.decider.Vault.update;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.Command;
import dev.skillstream.command.IdAliased;
import dev.skillstream.command.LinksMended;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.TokenIssued;
import dev.skillstream.command.UserCreated;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.state.EventApplier;
import dev.skillstream.state.StateCodec;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IdRulesTest {
  private final Vault vault = new Vault("vault");
  private final String one = vault.given(skill("one", ""));
  private final String two = vault.given(skill("two", ""));

  @Test
  void aForgottenCommandIdGivesNewLinkIds() {
    String source = vault.given(skill("source", ""));
    assertThat(
            Stream.of(
                    vault.again(update(source).setMarkdown(mentioning(one)).build()),
                    vault.again(update(source).setMarkdown(mentioning(one, two)).build()),
                    vault.again(new ManualLinkAdded(source, one, "related", null, null)),
                    vault.again(new ManualLinkAdded(source, two, "related", null, null)))
                .map(result -> result.events(LinkDelta.class).get(0).getAdded().get(0).getId()))
        .doesNotHaveDuplicates();
    assertThat(vault.when(new SkillDeleted(source, null)).links()).hasSize(4);
  }

  @Test
  void andNewSkillAndResourceIds() {
    assertThat(
            Stream.of(
                    vault.again(skill("a", "")),
                    vault.again(skill("b", "")),
                    vault.again(file(one, null, "a.md", "")),
                    vault.again(file(one, null, "b.md", "")))
                .map(result -> result.id(0)))
        .doesNotHaveDuplicates();
  }

  @Test
  void andNewUsersVaultsAndTokens() {
    Vault directory = new Vault("directory");
    VaultState state = new VaultState(Reserved.DIRECTORY, directory, new StateCodec());
    List<String> ids = new ArrayList<>();
    for (String name : List.of("a", "b")) {
      Decision.Accepted accepted =
          new Vault.Result(
                  Decider.decide(
                      state,
                      new Command(
                          "nightly",
                          Reserved.DIRECTORY,
                          Reserved.SYSTEM_ACTOR,
                          List.of(
                              new UserCreated(name, name + "@example.com", false),
                              new TokenIssued(null, name.repeat(64), "", null)),
                          false,
                          false,
                          null,
                          null),
                      Instant.EPOCH,
                      ref -> null))
              .accepted();
      accepted.events().forEach(new EventApplier(state.codec(), directory)::apply);
      ids.addAll(accepted.ids());
      ids.add(accepted.followUp().getVaultId());
    }
    assertThat(ids).hasSize(6).doesNotHaveDuplicates();
  }

  @Test
  void anAliasLetsSkillsOfOneCommandMentionEachOther() {
    Vault.Result both =
        vault.when(
            skill("ping", mentioning(two)),
            skill("pong", mentioning(one)),
            new IdAliased(one, 0),
            new IdAliased(two, 1));
    assertThat(both.links()).containsExactly("+" + both.id(1), "+" + both.id(0));
  }

  @Test
  void onlyTheSystemMendsLinks() {
    vault.when(new LinksMended(one, List.of())).isRejected(ProblemCode.FORBIDDEN, "Only rebuild");
  }
}
