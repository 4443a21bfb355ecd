package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.wire.Limits;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Proposals through races, kills, a backup and a restore, on a real broker. */
class ProposalDrill {
  private static final int ROUNDS = 3;
  private static final int AT_ONCE = 6;

  @TempDir Path work;

  @ParameterizedTest
  @EnumSource
  void eachIsAppliedOnceAndOpenOnesSurvive(Backend backend) throws Exception {
    Path backup = work.resolve("backup");
    CliUser admin;
    String large;
    try (Deployment store = Deployment.start(backend, work.resolve("first"))) {
      admin = store.admin();
      String vault = admin.newVault();
      CliUser second = store.newUser();
      admin.admit(second, vault, "admin");
      admin.skill("guide", "", "vaultId", vault);
      large =
          propose(
              admin,
              "guide",
              "resources",
              List.of(object("path", "a.bin", "contentBase64", new byte[3 * Limits.MIB])));
      for (int round = 0; round < ROUNDS; round++) {
        raceAndKill(store, vault, List.of(admin, second), round > 0);
      }
      admin
          .cli("proposal", "purge", propose(admin, "guide", "description", "erased-draft"), "--yes")
          .ok();
      admin.cli("check").ok();
      assertThat(admin.cli("rebuild").ok().out()).contains("mended 0 differences");
      admin.cli("backup", backup).ok();
    }
    try (InputStream events = new GZIPInputStream(Files.newInputStream(backup))) {
      assertThat(new String(events.readAllBytes(), ISO_8859_1))
          .contains("a.bin")
          .doesNotContain("erased-draft");
    }
    try (Served server =
        Served.start(work.resolve("second"), Map.of(), "--restore", backup.toString())
            .awaitReady()) {
      CliUser restored = new CliUser("", "admin", new Http(server.url(), admin.http().token()));
      assertThat(Person.texts(restored.http().get("/proposals").path("items"), "/id"))
          .containsExactly(large);
      restored.cli("proposal", "approve", large, "--yes").ok();
      assertThat(restored.http().get("/skills/guide").at("/resources/0/size").asInt())
          .isEqualTo(3 * Limits.MIB);
      restored.cli("check").ok();
    }
  }

  /** The kill comes when the first approval has been answered, with the others on their way. */
  private static void raceAndKill(
      Deployment store, String vault, List<CliUser> writers, boolean kill) throws Exception {
    CliUser author = writers.get(0);
    Map<String, String> proposals = new HashMap<>();
    Stream.generate(() -> author.skill(Person.unique("s"), "", "vaultId", vault))
        .limit(AT_ONCE)
        .forEach(
            skill -> proposals.put(skill, propose(author, skill, "skillMarkdown", "Approved")));
    List<CompletableFuture<Integer>> answers =
        proposals.values().stream()
            .flatMap(
                id ->
                    writers.stream()
                        .map(
                            writer ->
                                CompletableFuture.supplyAsync(
                                        () -> approve(writer, id), task -> new Thread(task).start())
                                    .exceptionally(lost -> 0)))
            .toList();
    if (kill) {
      CompletableFuture.anyOf(answers.toArray(CompletableFuture[]::new)).join();
      store.served().process().kill();
      answers.forEach(CompletableFuture::join);
      store.served().process().restart();
      store.served().awaitReady();
      assertThat(proposals.values())
          .allSatisfy(id -> assertThat(approve(author, id)).isIn(200, 409));
    } else {
      assertThat(
              answers.stream()
                  .map(CompletableFuture::join)
                  .collect(Collectors.groupingBy(status -> status, Collectors.counting())))
          .isEqualTo(Map.of(200, (long) AT_ONCE, 409, (long) AT_ONCE));
    }
    for (String skill : proposals.keySet()) {
      JsonNode stored = author.http().get("/skills/" + skill);
      assertThat(stored.path("version") + " " + stored.path("originalMarkdown").asText())
          .isEqualTo("2 Approved");
    }
  }

  private static int approve(CliUser writer, String id) {
    return writer.http().rest("POST", "/proposals/" + id + "/approve", object()).status();
  }

  private static String propose(CliUser author, String skill, Object... fields) {
    return author
        .http()
        .rest("PATCH", "/skills/" + skill + "?propose=true", object(fields))
        .ok()
        .path("proposalId")
        .asText();
  }
}
