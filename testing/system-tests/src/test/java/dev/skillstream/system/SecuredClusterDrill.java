package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.topologies.FoldedGraph;
import dev.skillstream.wire.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each role over SASL_SSL, with no more rights than the table in docs/operating.md gives it. */
class SecuredClusterDrill {
  private static final String PASSWORD = "loopback";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";
  private static final List<String> ROLES = List.of("stream", "projector", "api", "graph");
  private static final String RIGHTS =
      """
      * TOPIC skillstream.* DESCRIBE DESCRIBE_CONFIGS CREATE
      * TOPIC skillstream.events READ
      * CLUSTER kafka-cluster DESCRIBE
      stream TOPIC skillstream.commands READ
      stream TOPIC skillstream.link-graph-stream-vaults-changelog READ
      stream TOPIC skillstream.* WRITE
      stream GROUP skillstream.link-graph-stream* READ
      stream TRANSACTIONAL_ID skillstream.link-graph-stream* WRITE DESCRIBE
      projector GROUP skillstream.projector READ
      projector TOPIC skillstream.graph-changes READ
      graph TOPIC skillstream.graph* READ WRITE DELETE
      graph GROUP skillstream.graph-stream* READ
      graph TRANSACTIONAL_ID skillstream.graph-stream* WRITE DESCRIBE
      api TOPIC skillstream.graph READ
      api TOPIC skillstream.graph-changes READ
      api TOPIC skillstream.commands WRITE
      api TOPIC skillstream.outcomes READ
      api TOPIC skillstream.dead-letters READ
      """;

  private static final String USAGE_RIGHTS =
      """
      api TOPIC skillstream.usage WRITE
      projector TOPIC skillstream.usage READ
      """;

  @TempDir Path work;
  private final int port = Child.freePort();

  @Test
  void aBackupIsRestoredAndTheStoreIsUsedAndKept() throws Exception {
    CliUser author = Backend.SQLITE.newUser();
    author.cli("import", Workspace.CORPUS).ok();
    Path backup = work.resolve("store.backup");
    new CliUser("", "admin", Backend.SQLITE.admin()).cli("backup", backup).ok();
    List<Object> before = Faults.answers(author.http());
    try (Brokers kafka = securedBroker()) {
      grant(RIGHTS, kafka);
      String database = Workspace.postgres().newDatabase();
      try (Served stream =
              role("stream", "--restore", backup.toString(), "--database", database).awaitReady();
          Served projector = role("projector", "--database", database).awaitReady();
          Served graph = role("graph").awaitReady();
          Served api = role("api", "--database", database).awaitReady()) {
        CliUser moved =
            new CliUser(author.id(), author.name(), new Http(api.url(), author.http().token()));
        assertThat(Faults.answers(moved.http())).isEqualTo(before);
        moved.update(moved.skill("new", "secret"), "skillMarkdown", "");
        moved.cli("purge", "new", "--yes").ok();
        // A cluster's rights may be older than the usage topic. A read waits for them, and is
        // counted then.
        assertThat(
                Person.tool(moved.http(), "read_skill", Http.object("skill", "new")).has("isError"))
            .isFalse();
        assertThat(
                moved
                    .http()
                    .rest(
                        "POST",
                        "/usage",
                        Http.object(
                            "uses", List.of(Http.object("id", "1", "skill", "new", "how", "read"))))
                    .status())
            .isEqualTo(503);
        grant(USAGE_RIGHTS, kafka);
        await()
            .atMost(Duration.ofMinutes(1))
            .until(() -> moved.http().get("/skills/new/usage").at("/items/0/uses").asInt() == 1);
        CliUser admin = new CliUser("", "admin", api.admin());
        Stream.of("check", "rebuild", "dead-letters").forEach(command -> admin.cli(command).ok());
        admin.cli("backup", backup, "--force").ok();
        assertThat(FoldedGraph.current(Cluster.at(kafka.bootstrapServers()), moved.http()).changes)
            .isNotEmpty();
        for (Served role : List.of(stream, projector, graph, api)) {
          assertThat(role.process().output()).doesNotContain("warning");
        }
      }
      assertThat(
              Served.start(work.resolve("stranger"), environment("stranger"), "--role", "stream")
                  .refusal())
          .containsIgnoringCase("authoriz");
    }
  }

  private Brokers securedBroker() throws Exception {
    Path keys = work.resolve("keys.p12");
    assertThat(
            new Child(
                    List.of(
                        Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=localhost",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        keys.toString(),
                        "-storepass",
                        PASSWORD),
                    Map.of(),
                    work.resolve("keytool.txt"))
                .awaitExit())
        .isZero();
    return Brokers.start(
        work,
        1,
        Map.of(
            "listeners",
            "SASL_SSL://127.0.0.1:" + port,
            "ssl.keystore.location",
            keys.toString(),
            "ssl.keystore.password",
            PASSWORD,
            "ssl.keystore.type",
            "PKCS12",
            "sasl.enabled.mechanisms",
            "PLAIN",
            "listener.name.sasl_ssl.plain.sasl.jaas.config",
            LOGIN
                + Stream.concat(ROLES.stream(), Stream.of("stranger"))
                    .map(role -> "user_" + role + "=\"" + PASSWORD + "\"")
                    .collect(Collectors.joining(" "))
                + ";",
            "listener.security.protocol.map",
            "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL",
            "authorizer.class.name",
            "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "super.users",
            "User:ANONYMOUS"));
  }

  private static void grant(String table, Brokers kafka) throws Exception {
    List<AclBinding> rights = new ArrayList<>();
    for (String[] row : table.lines().map(line -> line.split(" ")).toList()) {
      ResourcePattern resource =
          new ResourcePattern(
              ResourceType.valueOf(row[1]),
              row[2].replace("*", ""),
              row[2].endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL);
      for (String role : row[0].equals("*") ? ROLES : List.of(row[0])) {
        Stream.of(row)
            .skip(3)
            .forEach(
                operation ->
                    rights.add(
                        new AclBinding(
                            resource,
                            new AccessControlEntry(
                                "User:" + role,
                                "*",
                                AclOperation.valueOf(operation),
                                AclPermissionType.ALLOW))));
      }
    }
    try (Admin admin = Cluster.at(kafka.bootstrapServers()).admin()) {
      admin.createAcls(rights).all().get();
    }
  }

  private Served role(String name, String... arguments) throws IOException {
    return Served.start(
        work.resolve(name),
        environment(name),
        Stream.concat(Stream.of("--role", name), Stream.of(arguments)).toArray(String[]::new));
  }

  private Map<String, String> environment(String user) throws IOException {
    Path properties =
        Files.write(
            work.resolve(user + ".properties"),
            List.of(
                "security.protocol=SASL_SSL",
                "sasl.mechanism=PLAIN",
                "sasl.jaas.config="
                    + LOGIN
                    + "username=\""
                    + user
                    + "\" password=\""
                    + PASSWORD
                    + "\";",
                "ssl.truststore.type=PKCS12",
                "ssl.truststore.location=" + work.resolve("keys.p12"),
                "ssl.truststore.password=" + PASSWORD));
    return Map.of(
        "SKILLSTREAM_BOOTSTRAP_SERVERS",
        "127.0.0.1:" + port,
        "SKILLSTREAM_KAFKA_PROPERTIES",
        properties.toString());
  }
}
