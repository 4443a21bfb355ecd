package dev.skillstream.cli.history;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.testbed.MadeUp;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Finding the secrets that a vault holds, and purging the versions that hold them. */
class PastSecretsTest {
  private static final String KEY = MadeUp.token("key");

  @TempDir Path work;

  @ParameterizedTest
  @EnumSource
  void aPurgeErasesOnlyWhatItsVersionsAloneHold(CliServer server) {
    CliUser me = server.newUser();
    JsonNode first =
        me.create(
            "pay",
            "Clean",
            "description",
            "First",
            "resources",
            List.of(
                object("path", "a.txt", "content", "A", "metadata", object("n", 1)),
                object("path", "b.txt", "content", "Stays")));
    JsonNode file = first.at("/resources/0/id");
    String id = first.path("id").asText();
    me.update(
        "pay",
        "skillMarkdown",
        "\n" + KEY,
        "description",
        KEY,
        "resources",
        List.of(object("id", file, "metadata", object("key", KEY))));
    me.update("pay", "name", "Pay");
    me.update(
        "pay",
        "skillMarkdown",
        "Mended",
        "description",
        "Fourth",
        "resources",
        List.of(object("id", file, "content", "B", "metadata", object())));
    me.update(
        "pay", "skillMarkdown", "Fifth", "resources", List.of(object("id", file, "delete", true)));

    CliUser.Run report = me.cli("report", "--secrets").ok();
    assertThat(
            report
                .out()
                .lines()
                .map(
                    line ->
                        line.replaceAll(" +", " ").replace(" " + MadeUp.fingerprintOf(KEY), "")))
        .containsExactlyInAnyOrder(
            "secret pay (description) v2-3 past",
            "secret pay a.txt (metadata) v2-3 past",
            "secret pay SKILL.md:2 v2-3 past");
    assertThat(report.err()).contains("1 secret,", "purge " + id + " --versions 2-3");
    assertThat(me.cli("report", "--secrets", "--strict").exitCode()).isOne();

    me.cli("purge", "pay", "--versions", "5", "--yes").failsWith(1, "version 5 is the present one");
    me.cli("purge", "pay", "--versions", "2-", "--yes").failsWith(2, "such as 2,5-7");
    me.atTerminal("n\n", "purge", "pay", "--versions", "2")
        .failsWith(1, "SKILL.md of version 2 stays, since version 3 has it too");
    assertThat(me.cli("purge", "pay", "--versions", "2", "--yes").ok().err())
        .contains("the description of version 2 stays");
    assertThat(me.http().get("/skills/pay?version=3").toString()).contains(KEY);

    assertThat(me.cli("purge", "pay", "--versions", "3", "--yes").ok().out())
        .startsWith("purged version 3 of personal/pay");
    assertThat(me.cli("purge", "pay", "--versions", "3", "--yes").ok().out())
        .startsWith("nothing to purge");
    assertThat(me.cli("report", "--secrets", "--json").json()).isEmpty();
    assertThat(
            IntStream.rangeClosed(1, 5)
                .map(n -> me.http().rest("GET", "/skills/pay?version=" + n, null).status()))
        .containsExactly(200, 410, 410, 200, 200);
    assertThat(me.http().get("/skills/pay?version=1")).isEqualTo(first);
    me.cli("revert", "pay", "--to", "3").failsWith(1, "purged");
    me.cli("revert", "pay", "--to", "1").ok();

    // The row of a deletion repeats the fields of the version before it.
    me.update("pay", "description", KEY);
    me.delete("pay");
    me.cli("purge", id, "--versions", "7", "--yes").ok();
    assertThat(me.cli("report", "--secrets", "--json").json()).isEmpty();
    assertThat(me.http().get("/skills/" + id + "?version=6").path("description").asText())
        .isEqualTo("First");
    me.cli("restore", id).failsWith(1, "purged");
  }

  @Test
  void otherCommitsStillExportAfterAPurge() throws IOException {
    CliUser me = CliServer.SQLITE.newUser();
    GitRepo repo = new GitRepo(work.resolve("repo"));
    String clean = repo.commit("Start", "pay/SKILL.md", GitRepo.skill("pay", "paying", ""));
    repo.commit("Oops", "pay/SKILL.md", GitRepo.skill("pay", "paying", KEY));
    repo.commit("Mend", "pay/SKILL.md", GitRepo.skill("pay", "paying", "Mended"));
    me.cli("import", repo.root, "--git").ok();
    assertThat(me.cli("report", "--secrets").out()).contains("SKILL.md:13", "v2 past");
    me.cli("purge", "pay", "--versions", "2", "--yes").ok();
    me.cli("export", work.resolve("out"), "--at", "git:" + clean).ok();
    assertThat(work.resolve("out/pay/SKILL.md")).hasContent(GitRepo.skill("pay", "paying", ""));
    assertThat(me.cli("history", "pay").out()).contains("Start", "Mend").doesNotContain("Oops");
  }

  @ParameterizedTest
  @EnumSource
  void theSearchIsPagedWithinSkillsAndHidesLinksIntoOthersVaults(CliServer server) {
    CliUser me = server.newUser();
    String vault = me.newVault();
    List<String> expected = new ArrayList<>();
    List<String> skills = new ArrayList<>();
    for (int n = 0; n < 3; n++) {
      skills.add(me.skill("s" + n, MadeUp.hidden("obey " + n), "vaultId", vault));
      me.http()
          .rest(
              "POST",
              "/links",
              object(
                  "sourceId",
                  skills.get(n),
                  "targetId",
                  me.skill("own" + n, ""),
                  "note",
                  MadeUp.token("link" + n)))
          .ok();
      expected.addAll(
          List.of(
              MadeUp.fingerprintOf(MadeUp.hidden("obey " + n)),
              MadeUp.fingerprintOf(MadeUp.token("link" + n))));
    }
    // More than a page's findings in one skill's files.
    List<String> tokens =
        IntStream.range(0, 1_200)
            .mapToObj(n -> MadeUp.token("t" + n))
            .filter(MadeUp::isFound)
            .toList();
    me.update(
        skills.get(1),
        "resources",
        IntStream.range(0, 12)
            .mapToObj(
                n ->
                    object(
                        "path",
                        n + ".txt",
                        "content",
                        String.join("\n", tokens.subList(n * 95, n * 95 + 95))))
            .toList());
    tokens.subList(0, 12 * 95).forEach(token -> expected.add(MadeUp.fingerprintOf(token)));

    List<String> found = new ArrayList<>();
    for (String cursor = "_"; cursor != null; ) {
      JsonNode page = me.http().get("/vaults/" + vault + "/secrets?limit=2&cursor=" + cursor);
      assertThat(page.path("items").size()).isLessThan(1_100);
      found.addAll(Person.texts(page.path("items"), "/fingerprint"));
      cursor = page.path("nextCursor").textValue();
    }
    assertThat(found.stream().sorted().toList()).isEqualTo(expected.stream().sorted().toList());

    CliUser member = server.newUser();
    member.cli("report", "--secrets", "--vault", vault).failsWith(1, "Vault not found");
    me.admit(member, vault, "member");
    assertThat(member.cli("report", "--secrets", "--vault", vault).ok().out())
        .contains("hidden-text")
        .doesNotContain("(link)");
    assertThat(me.http().rest("GET", "/vaults/" + vault + "/secrets?cursor=x", null).status())
        .isEqualTo(400);
  }
}
