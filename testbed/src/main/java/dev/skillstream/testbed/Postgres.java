package dev.skillstream.testbed;

import static org.awaitility.Awaitility.await;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A real PostgreSQL on loopback, which can be killed and started again on the same data. */
public final class Postgres implements AutoCloseable {
  private final Path folder;
  private final int port = Child.freePort();
  private final AtomicInteger databases = new AtomicInteger();

  public Postgres(Path folder) throws IOException {
    this.folder = folder;
    // The server detaches itself, so it would outlive this JVM.
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    start();
  }

  public void start() throws IOException {
    EmbeddedPostgres.builder()
        .setPort(port)
        .setDataDirectory(folder)
        .setCleanDataDirectory(false)
        .setRegisterShutdownHook(false)
        .setPGStartupWait(Duration.ofMinutes(1))
        .setLocaleConfig("locale", "C")
        .setServerConfig("synchronous_commit", "on")
        .start();
  }

  /** The JDBC URL of a new, empty database. */
  public String newDatabase() throws SQLException {
    String name = "store" + databases.incrementAndGet();
    try (Connection connection = DriverManager.getConnection(url("postgres"));
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE " + name);
    }
    return url(name);
  }

  /** SIGKILL, to the server and all its workers. */
  public void kill() throws IOException {
    Path pidFile = folder.resolve("postmaster.pid");
    if (Files.exists(pidFile)) {
      List<ProcessHandle> all =
          ProcessHandle.of(Long.parseLong(Files.readAllLines(pidFile).get(0))).stream()
              .flatMap(server -> Stream.concat(Stream.of(server), server.descendants()))
              .toList();
      all.forEach(ProcessHandle::destroyForcibly);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> all.stream().noneMatch(ProcessHandle::isAlive));
      Files.delete(pidFile);
      // The library still holds its lock on this file, and would refuse to start again.
      Files.deleteIfExists(folder.resolve("epg-lock"));
    }
  }

  private String url(String database) {
    return "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?user=postgres";
  }

  @Override
  public void close() {
    try {
      kill();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
