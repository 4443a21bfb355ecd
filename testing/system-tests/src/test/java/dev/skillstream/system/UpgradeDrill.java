package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules for delegated access apply to what 0.2.0 stored, and to its backups. */
class UpgradeDrill {
  @TempDir Path work;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatHadOutlivedItsReasonEndsAndTheRestGoesOn(boolean fromBackup) throws Exception {
    ReleasedData.unpack("0.2.0-access", work);
    Properties secrets = new Properties();
    secrets.load(new StringReader(Files.readString(work.resolve("secrets"))));
    try (Served server =
        (fromBackup
                ? Served.start(
                    work.resolve("restored"),
                    Map.of(),
                    "--restore",
                    work.resolve("store.backup").toString())
                : Served.start(work, Map.of()))
            .awaitReady()) {
      CliUser admin = new CliUser("", "admin", server.admin());
      Function<String, CliUser> holder =
          name -> new CliUser("", name, admin.http().as(secrets.getProperty(name)));
      assertThat(
              Stream.of("invited", "read-only", "disabled", "from-former")
                  .map(name -> holder.apply(name).http().rest("GET", "/me", null).status()))
          .containsExactly(200, 200, 401, 401);
      holder.apply("read-only").cli("vault", "create", "more").failsWith(1, "read-only");
      assertThat(holder.apply("removed").cli("invite", "accept", "team").exitCode()).isOne();
      holder.apply("invited").cli("invite", "accept", "team").ok();
      admin.cli("invite", "create", "team", "admin@localhost").failsWith(1, "your own account");
      assertThat(admin.served(secrets.getProperty("purged-link"))).isEmpty();
      assertThat(admin.served(secrets.getProperty("frozen-link")))
          .containsExactly("uses-others", "kept");
      assertThat(admin.served(secrets.getProperty("live-link"))).containsExactly("kept");
      assertThat(Person.texts(admin.cli("share", "list", "--json").json(), "/slug"))
          .containsExactly("kept", "uses-others");
      admin.cli("check").ok();
    }
  }
}
