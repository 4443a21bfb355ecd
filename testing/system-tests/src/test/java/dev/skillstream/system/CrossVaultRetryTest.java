package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A retry of a command that was decided in two vaults. */
class CrossVaultRetryTest {
  private final CliUser me = Backend.SQLITE.newUser();

  @Test
  void aRefusedLinkAcrossVaultsIsReportedAsRefusedAndLeavesNoEvent() {
    CliUser owner = Backend.SQLITE.newUser();
    String team = owner.newVault();
    owner.admit(me, team, "member");
    JsonNode link =
        object(
            "sourceId",
            owner.skill("theirs", "", "vaultId", team),
            "targetId",
            me.skill("mine", ""));
    String events = me.cli("replay", "--vault", "personal").ok().out();
    assertThat(keyed("POST", "/links", link).status()).isEqualTo(403);
    assertThat(me.http().get("/commands/key").path("status").asText()).isEqualTo("rejected");
    assertThat(me.cli("replay", "--vault", "personal").ok().out()).isEqualTo(events);
  }

  private Http.Answer keyed(String method, String path, Object body, String... headers) {
    return me.http()
        .rest(
            method,
            path,
            body,
            Stream.concat(Stream.of("Idempotency-Key", "key"), Stream.of(headers))
                .toArray(String[]::new));
  }
}
