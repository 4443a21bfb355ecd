package dev.skillstream.system;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.wire.Cluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.testcontainers.kafka.KafkaContainer;

/**
 * The two servers that most tests share, each started once. Tests keep apart by having their own
 * users.
 */
enum Backend {
  SQLITE,
  POSTGRESQL;

  private static KafkaContainer container;
  private Served served;
  private String jdbcUrl;

  synchronized Served served() {
    try {
      if (served == null) {
        List<String> arguments = new ArrayList<>();
        if (this == POSTGRESQL) {
          jdbcUrl = Workspace.postgres().newDatabase();
          Collections.addAll(arguments, "--database", jdbcUrl);
        }
        if (this == POSTGRESQL && System.getProperty("kafka.image") != null) {
          container = new KafkaContainer(System.getProperty("kafka.image"));
          container.start();
          Collections.addAll(arguments, "--bootstrap-servers", container.getBootstrapServers());
        }
        served =
            Served.start(Workspace.WORK.resolve(name()), Map.of(), arguments.toArray(String[]::new))
                .awaitReady();
      }
      return served;
    } catch (IOException | SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  Cluster cluster() {
    String embedded = served().kafka();
    return Cluster.at(
        this == POSTGRESQL && container != null ? container.getBootstrapServers() : embedded);
  }

  String jdbcUrl() {
    served();
    return jdbcUrl;
  }

  Connection connect() throws SQLException {
    Path data = served().data();
    return DriverManager.getConnection(
        this == POSTGRESQL
            ? jdbcUrl
            : "jdbc:sqlite:" + data.resolve("tables.db") + "?busy_timeout=30000");
  }

  Http admin() {
    try {
      return served().admin();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  CliUser newUser() {
    return CliUser.addedBy(admin());
  }
}
