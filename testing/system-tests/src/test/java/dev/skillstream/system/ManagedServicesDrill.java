package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Programs;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.topologies.FoldedGraph;
import dev.skillstream.wire.Cluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FeatureUpdate;
import org.apache.kafka.clients.admin.UpdateFeaturesOptions;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kafka and PostgreSQL as services offer them: with rules of their own, and behind a pooler. */
class ManagedServicesDrill {
  @TempDir Path work;

  /** Lets a topic have only the settings that a serverless cluster does. */
  public static final class FewSettings implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      if (!topic.topic().startsWith("__")
          && !Set.of("cleanup.policy", "retention.ms", "retention.bytes")
              .containsAll(topic.configs().keySet())) {
        throw new PolicyViolationException("Not allowed: " + topic.configs().keySet());
      }
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  @Test
  void aClusterThatRefusesSettingsIsUsedWithWarnings() throws Exception {
    try (Brokers kafka =
            Brokers.start(
                work, 1, Map.of("create.topic.policy.class.name", FewSettings.class.getName()));
        Admin admin = Cluster.at(kafka.bootstrapServers()).admin()) {
      admin
          .updateFeatures(
              Map.of(
                  "transaction.version",
                  new FeatureUpdate((short) 1, FeatureUpdate.UpgradeType.SAFE_DOWNGRADE)),
              new UpdateFeaturesOptions())
          .all()
          .get();
      try (Served server =
          Served.start(work, Map.of(), "--bootstrap-servers", kafka.bootstrapServers())
              .awaitReady()) {
        new CliUser("", "admin", server.admin()).skill("review", "");
        assertThat(
                FoldedGraph.current(Cluster.at(kafka.bootstrapServers()), server.admin()).changes)
            .isNotEmpty();
        assertThat(server.process().output())
            .contains(
                "purged content may stay in Kafka for any length of time",
                "does not have transaction.version=2");
      }
    }
  }

  @Test
  void pgBouncerIsRefusedInTransactionModeAndWorksInSessionMode() throws Exception {
    Path program = Programs.find("pgbouncer");
    String database = Workspace.postgres().newDatabase().replaceFirst(".*/(\\w+)\\?.*", "$1");
    int port = Child.freePort();
    String target =
        "host=127.0.0.1 port=" + Workspace.postgres().port() + " user=postgres dbname=" + database;
    Path settings =
        Files.writeString(
            work.resolve("pgbouncer.ini"),
            """
            [databases]
            transaction = %s pool_mode=transaction
            session = %s pool_mode=session
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = %d
            unix_socket_dir =
            auth_type = any
            ignore_startup_parameters = extra_float_digits
            """
                .formatted(target, target, port));
    try (Child pooler =
        new Child(
            Child.notAsRoot(List.of(program.toString(), settings.toString())),
            Map.of(),
            work.resolve("pgbouncer.txt"))) {
      await().until(() -> pooler.output().contains("process up"));
      String url = "jdbc:postgresql://127.0.0.1:" + port + "/%s?user=postgres";
      assertThat(
              Served.start(
                      work.resolve("one"), Map.of(), "--database", url.formatted("transaction"))
                  .refusal())
          .contains("pooler in transaction mode", "use session pooling");
      try (Served server =
          Served.start(work.resolve("two"), Map.of(), "--database", url.formatted("session"))
              .awaitReady()) {
        CliUser admin = new CliUser("", "admin", server.admin());
        admin.update(admin.skill("review", "secret"), "skillMarkdown", "");
        assertThat(
                admin
                    .cli("purge", "review", "--yes", "--json")
                    .json()
                    .path("pending")
                    .asBoolean(true))
            .isFalse();
        admin.cli("check").ok();
      }
    }
  }
}
