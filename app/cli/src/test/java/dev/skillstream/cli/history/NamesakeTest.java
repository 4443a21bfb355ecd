package dev.skillstream.cli.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A slug that fits a live skill and a deleted one. */
class NamesakeTest {
  private final CliUser me = CliServer.SQLITE.newUser();

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void purgeAndRestoreRefuseASlugThatFitsSeveralSkills(boolean sameVault) {
    String deleted = me.skill("ship", "secret");
    me.delete(deleted);
    String live = me.skill("ship", "one", "vaultId", sameVault ? "personal" : me.newVault());
    me.update(live, "skillMarkdown", "two");
    assertThat(List.of(me.cli("purge", "ship", "--yes"), me.cli("restore", "ship")))
        .allSatisfy(
            run -> {
              run.failsWith(1, deleted);
              run.failsWith(1, live);
            });
    assertThat(me.cli("purge", deleted, "--yes").ok().out())
        .contains("1 past version of personal/ship (id " + deleted);
    assertThat(me.http().get("/skills/" + live + "?version=1").path("originalMarkdown").asText())
        .isEqualTo("one");
  }
}
