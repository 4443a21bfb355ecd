package dev.skillstream.system;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.wire.Cluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import org.testcontainers.kafka.KafkaContainer;

/** One real server with its database and its broker. */
record Deployment(Served served, String jdbcUrl, String kafka) implements AutoCloseable {
  /** With {@code -Dkafka.image}, a server on PostgreSQL gets a broker in a container. */
  static Deployment start(Backend kind, Path folder) throws IOException, SQLException {
    if (kind == Backend.SQLITE) {
      Served served = Served.start(folder, Map.of()).awaitReady();
      return new Deployment(
          served,
          "jdbc:sqlite:" + served.data().resolve("tables.db") + "?busy_timeout=30000",
          served.kafka());
    }
    String url = Workspace.postgres().newDatabase();
    if (System.getProperty("kafka.image") == null) {
      Served served = Served.start(folder, Map.of(), "--database", url).awaitReady();
      return new Deployment(served, url, served.kafka());
    }
    KafkaContainer broker = new KafkaContainer(System.getProperty("kafka.image"));
    broker.start();
    return new Deployment(
        Served.start(
                folder,
                Map.of(),
                "--database",
                url,
                "--bootstrap-servers",
                broker.getBootstrapServers())
            .awaitReady(),
        url,
        broker.getBootstrapServers());
  }

  Cluster cluster() {
    return Cluster.at(kafka);
  }

  Connection connect() throws SQLException {
    return DriverManager.getConnection(jdbcUrl);
  }

  CliUser admin() {
    try {
      return new CliUser("", "admin", served.admin());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  CliUser newUser() {
    return CliUser.addedBy(admin().http());
  }

  @Override
  public void close() {
    served.close();
  }
}
