package dev.skillstream.testbed;

import static java.util.Objects.requireNonNullElse;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A real PostgreSQL on loopback, which can be killed and started again on the same data. */
public final class Postgres implements AutoCloseable {
  private final Path folder;
  private final boolean fsync;
  private final int port = Child.freePort();
  private final AtomicInteger databases = new AtomicInteger();

  private @Nullable Child server;

  public Postgres(Path folder) throws IOException {
    this(folder, true);
  }

  Postgres(Path folder, boolean fsync) throws IOException {
    this.fsync = fsync;
    this.folder = folder.toAbsolutePath();
    Child init =
        run(
            "initdb",
            "--pgdata",
            this.folder.toString(),
            "--username=postgres",
            "--auth=trust",
            "--encoding=UTF8",
            "--locale=C",
            "--no-sync");
    await().atMost(Duration.ofMinutes(2)).until(() -> !init.isAlive());
    if (!Files.exists(folder.resolve("PG_VERSION"))) {
      throw new IllegalStateException(init.output());
    }
    start();
  }

  /** Where its programs are: on the PATH, as conda-forge has them, or in Debian's folder. */
  public static Optional<Path> programs() {
    File[] versions = requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
    return Stream.concat(
            Stream.of(System.getenv("PATH").split(File.pathSeparator, -1)).map(Path::of),
            Stream.of(versions)
                .sorted(Comparator.reverseOrder())
                .map(version -> version.toPath().resolve("bin")))
        .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
        .findFirst();
  }

  public int port() {
    return port;
  }

  public void start() throws IOException {
    Child started =
        run(
            "postgres",
            "-D",
            folder.toString(),
            "-p",
            Integer.toString(port),
            "-c",
            "listen_addresses=127.0.0.1",
            "-c",
            "unix_socket_directories=",
            "-c",
            "max_connections=300",
            "-c",
            "fsync=" + fsync);
    server = started;
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(20))
        .ignoreExceptionsInstanceOf(SQLException.class)
        .until(
            () -> {
              if (!started.isAlive()) {
                throw new IllegalStateException(started.output());
              }
              try (Connection connection = DriverManager.getConnection(url("postgres"))) {
                return connection.isValid(1);
              }
            });
  }

  private Child run(String program, String... arguments) throws IOException {
    Path bin =
        programs().orElseThrow(() -> new IllegalStateException("PostgreSQL is not installed"));
    return new Child(
        Child.notAsRoot(
            Stream.concat(Stream.of(bin.resolve(program).toString()), Stream.of(arguments))
                .toList()),
        Map.of(),
        folder.resolveSibling(folder.getFileName() + ".txt"));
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

  /** The folder that holds a database's files, after a checkpoint has written all its pages. */
  public Path filesOf(String url) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement sql = connection.createStatement()) {
      sql.execute("CHECKPOINT");
      try (ResultSet row =
          sql.executeQuery("SELECT oid FROM pg_database WHERE datname = current_database()")) {
        row.next();
        return folder.resolve("base").resolve(row.getString(1));
      }
    }
  }

  /** SIGKILL, to the server and all its workers. */
  public void kill() throws IOException {
    if (server != null && server.isAlive()) {
      List<ProcessHandle> workers =
          ProcessHandle.of(server.pid()).stream().flatMap(ProcessHandle::descendants).toList();
      server.kill();
      workers.forEach(ProcessHandle::destroyForcibly);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> workers.stream().noneMatch(ProcessHandle::isAlive));
      Files.deleteIfExists(folder.resolve("postmaster.pid"));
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
