package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skillstream.cli.CliUser;
import dev.skillstream.event.VaultRegistered;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.EventFile;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RestoreDrill {
  @TempDir Path work;

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void randomWritesMatchAModelThroughBackupsIntoOtherPartitionCounts(long seed) throws Exception {
    StoreModel model = null;
    List<String> options = new ArrayList<>();
    for (int partitions : List.of(4, 3, 1)) {
      Path backup = work.resolve(partitions + ".backup");
      Collections.addAll(options, "--partitions", Integer.toString(partitions));
      try (Served server =
          Served.start(work.resolve("store" + partitions), Map.of(), options.toArray(String[]::new))
              .awaitReady()) {
        CliUser admin = new CliUser("", "admin", server.admin());
        model =
            model != null
                ? model
                : new StoreModel(seed, Stream.generate(admin::newVault).limit(6).toList());
        model.verify(admin.http());
        model.write(admin.http(), 70);
        model.verify(admin.http());
        admin.cli("check").ok();
        admin.cli("backup", backup).ok();
        admin.cli("replay", "--into", work.resolve(partitions + ".db")).ok();
        assertThat(hashesIn(work.resolve(partitions + ".db"))).containsAll(model.storedHashes());
        try (InputStream events = new GZIPInputStream(Files.newInputStream(backup))) {
          assertThat(new String(events.readAllBytes(), ISO_8859_1))
              .doesNotContain(model.erasedDescriptions());
        }
      }
      options = new ArrayList<>(List.of("--restore", backup.toString()));
    }
  }

  /** The script beside the archive says how format 1 damaged this store. */
  @Test
  void rebuildMendsAStoreThatFormatOneDamagedAndItsBackupRestoresWhole() throws Exception {
    ReleasedData.unpack("0.1.0-damaged", work);
    try (Served server = Served.start(work, Map.of(), "--partitions", "1").awaitReady()) {
      CliUser admin = new CliUser("", "admin", server.admin());
      CliUser.Run found = admin.cli("check");
      assertThat(found.out()).contains("has no content", "lost its id", "are not the mentions");
      admin.cli("rebuild").ok();
      admin.cli("check").ok();
      assertFilesWhole(admin);
      assertThat(admin.linkTargets("source")).hasSize(4);
      assertThat(admin.cli("delete", "a", "--yes", "--json").json().path("brokenCount").asInt())
          .isEqualTo(1);
      admin.cli("check").ok();
    }
    try (Served server =
        Served.start(
                work.resolve("again"),
                Map.of(),
                "--partitions",
                "3",
                "--restore",
                work.resolve("store.backup").toString())
            .awaitReady()) {
      CliUser admin = new CliUser("", "admin", server.admin());
      admin.cli("check").ok();
      assertFilesWhole(admin);
      try (Connection tables =
          DriverManager.getConnection("jdbc:sqlite:" + server.data().resolve("tables.db"))) {
        tables
            .createStatement()
            .execute("UPDATE content SET bytes = x'00' WHERE length(bytes) > 1000000");
      }
      assertThat(admin.cli("check").out()).contains("does not match its hash");
    }
  }

  @Test
  void aBackupUnderLoadRestoresWithBothStepsOfEverythingAndAnInterruptedRestoreIsFinishedLater()
      throws Exception {
    Path backup = work.resolve("store.backup");
    try (Served server = Served.start(work.resolve("old"), Map.of()).awaitReady()) {
      CliUser admin = new CliUser("", "admin", server.admin());
      byte[] file = new byte[9 * Limits.MIB];
      for (int n = 0; n < 12; n++) {
        Arrays.fill(file, (byte) n);
        admin.skill(
            "large" + n, "", "resources", List.of(object("path", "a.bin", "contentBase64", file)));
      }
      String source = admin.skill("source", "");
      AtomicBoolean writing = new AtomicBoolean(true);
      AtomicInteger rounds = new AtomicInteger();
      List<CompletableFuture<Void>> writers =
          Stream.generate(
                  () ->
                      CompletableFuture.runAsync(
                          () -> {
                            while (writing.get()) {
                              String target =
                                  admin.skill("target", "", "vaultId", admin.newVault());
                              admin
                                  .http()
                                  .rest(
                                      "POST",
                                      "/links",
                                      object("sourceId", source, "targetId", target))
                                  .ok();
                              admin.delete(target);
                              rounds.incrementAndGet();
                            }
                          },
                          task -> new Thread(task).start()))
              .limit(12)
              .toList();
      await().atMost(Duration.ofMinutes(1)).until(() -> rounds.get() > 24);
      admin.cli("backup", backup).ok();
      writing.set(false);
      writers.forEach(CompletableFuture::join);
    }

    Served interrupted =
        Served.start(work.resolve("new"), Map.of(), "--restore", backup.toString());
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofMillis(10))
        .ignoreExceptions()
        .until(() -> sizeOf(interrupted.data().resolve("kafka")) > 100L * Limits.MIB / 2);
    interrupted.close();
    assertThat(interrupted.again(Map.of()).refusal())
        .contains("a restore into this store was interrupted");
    try (Served server = interrupted.again(Map.of(), "--restore", backup.toString()).awaitReady();
        Connection tables =
            DriverManager.getConnection("jdbc:sqlite:" + server.data().resolve("tables.db"))) {
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                try (ResultSet dangling =
                    tables
                        .createStatement()
                        .executeQuery(
                            "SELECT 1 FROM skill_link WHERE target_skill_id NOT IN (SELECT id FROM"
                                + " skill)")) {
                  return !dangling.next();
                }
              });
      new CliUser("", "admin", server.admin()).cli("check").ok();
      assertThat(server.admin().get("/skills/large11").at("/resources/0/size").asInt())
          .isEqualTo(9 * Limits.MIB);
      Set<String> named = new HashSet<>();
      try (InputStream in = Files.newInputStream(backup)) {
        EventFile.read(in)
            .forEachRemaining(
                event -> {
                  if (event.getBody() instanceof VaultRegistered vault) {
                    named.add(vault.getVaultId());
                  }
                });
      }
      assertThat(Person.texts(server.admin().get("/vaults").path("items"), "/id"))
          .containsAll(named)
          .hasSize(named.size() + 1);
    }
  }

  private static void assertFilesWhole(CliUser admin) throws IOException {
    for (int n = 1; n <= 4; n++) {
      try (InputStream file =
          admin.http().open("/api/v1/skills/large" + n + "/resources/a.bin").body()) {
        assertThat(file.readAllBytes()).hasSize(3_000_000 + n);
      }
    }
  }

  private static long sizeOf(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> file.toString().endsWith(".log"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }

  private static List<String> hashesIn(Path copy) throws SQLException {
    List<String> hashes = new ArrayList<>();
    try (Connection tables = DriverManager.getConnection("jdbc:sqlite:" + copy);
        ResultSet rows = tables.createStatement().executeQuery("SELECT bytes FROM content")) {
      while (rows.next()) {
        hashes.add(Contents.hash(rows.getBytes(1)));
      }
    }
    return hashes;
  }
}
