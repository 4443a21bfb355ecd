package dev.skillstream.cli.edit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What others learn of a proposal, what a limited token learns of other vaults, and what a purge
 * leaves.
 */
class ProposalPrivacyTest {
  private static final String HIDDEN = "zeppelin";

  private final CliUser owner = CliServer.SQLITE.newUser();
  private final String vault = owner.newVault();

  @Test
  void anotherMemberDoesNotLearnOfAProposal() {
    CliUser other = CliServer.SQLITE.newUser();
    owner.admit(other, vault, "member");
    String skill = owner.skill("guide", "", "vaultId", vault);
    String id =
        owner
            .cli("delete", skill, "--yes", "--propose", "--title", HIDDEN, "--json")
            .json()
            .path("proposalId")
            .asText();
    owner.cli("proposal", "reject", id, "--note", HIDDEN).ok();
    for (String path :
        List.of("/commands", "/commands?all=true", "/activity", "/activity?all=true")) {
      assertThat(other.http().get("/vaults/" + vault + path).toString())
          .as(path)
          .doesNotContain(HIDDEN, id.substring(0, 8), "proposal");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"revert", "restore", "undo"})
  void aPurgeErasesAProposalToBringTheOldTextBack(String way) {
    String skill = owner.skill("guide", HIDDEN, "vaultId", vault);
    if (way.equals("restore")) {
      owner.delete(skill);
    } else {
      owner.update(skill, "skillMarkdown", "Mended");
    }
    Stream<Object> arguments =
        switch (way) {
          case "revert" -> Stream.of(skill, "--to", 1);
          case "restore" -> Stream.of(skill);
          default -> Stream.of("--vault", vault, "--yes");
        };
    String id =
        owner
            .cli(Stream.concat(Stream.of(way, "--propose", "--json"), arguments).toArray())
            .json()
            .path("proposalId")
            .asText();
    assertThat(owner.cli("proposal", "show", id).ok().out()).contains(HIDDEN);
    owner.cli("purge", skill, "--yes").ok();
    assertThat(owner.cli("proposal", "show", id).ok().out())
        .contains("purged")
        .doesNotContain(HIDDEN);
  }

  @Test
  void aTokenForOneVaultSeesNothingOfItsUsersOthers() {
    String closed =
        owner
            .http()
            .rest("POST", "/vaults", Http.object("slug", Person.unique(HIDDEN)))
            .ok()
            .path("id")
            .asText();
    String secret = owner.skill(HIDDEN, "Use the `guide` skill.", "vaultId", closed);
    String guide = owner.skill("guide", "", "vaultId", vault);
    owner.cli("link", "add", guide, secret).ok();
    owner.cli("link", "add", secret, guide).ok();
    owner.cli("vault", "use", vault, closed).ok();
    owner.cli("share", "create", secret).ok();
    owner.cli("delete", secret, "--yes", "--propose").ok();
    Http limited =
        owner
            .http()
            .as(
                owner
                    .cli("token", "create", "--vault", vault, "--json")
                    .json()
                    .path("token")
                    .asText());
    String skill = "/skills/" + guide;
    for (String path :
        List.of(
            "/me",
            "/vaults",
            "/skills",
            "/search?q=guide",
            "/graph?named=true",
            "/shares",
            "/proposals",
            "/tokens",
            "/completions",
            "/bundle?skills=" + guide,
            skill,
            skill + "/links",
            skill + "/backlinks",
            skill + "/references",
            skill + "/dependents",
            skill + "/history",
            "/vaults/" + vault + "/uses",
            "/vaults/" + vault + "/report",
            "/vaults/" + vault + "/commands?all=true")) {
      assertThat(limited.get(path).toString()).as(path).doesNotContain(HIDDEN);
    }
  }
}
