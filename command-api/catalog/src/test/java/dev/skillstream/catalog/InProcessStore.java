package dev.skillstream.catalog;

import dev.skillstream.caller.Caller;
import dev.skillstream.discovery.Discovery;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.projection.Progress;
import dev.skillstream.projection.Projection;
import dev.skillstream.projection.Vacuum;
import dev.skillstream.read.ContentBudget;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.topologies.Topologies;
import dev.skillstream.upkeep.Bootstrap;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import dev.skillstream.write.Backpressure;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * A whole store in the test's JVM: the real decider, projection, indexes and catalog, without a
 * broker. What reads a topic (a replay, a backup, a check, the graph's feed) fails here, and is
 * tested in system-tests.
 */
public final class InProcessStore implements AutoCloseable {
  /** It has the topics' names and the schemas, and no broker to connect to. */
  public static final Cluster NO_CLUSTER = new Cluster(Map.of(), Topics.DEFAULT, Wire.builtIn());

  private final Path folder;
  private final String jdbcUrl;
  private final Database database;
  private final Topologies topologies;
  private final Vacuum vacuum;
  private final Discovery discovery;
  private final Catalog catalog;

  public InProcessStore(Dialect dialect) throws IOException, SQLException {
    this(dialect, Duration.ofSeconds(15));
  }

  public InProcessStore(Dialect dialect, Duration purgePatience) throws IOException, SQLException {
    folder = Files.createTempDirectory(Files.createDirectories(Workspace.WORK), "store-");
    if (dialect == Dialect.SQLITE) {
      jdbcUrl = "jdbc:sqlite:" + folder.resolve("tables.db") + "?busy_timeout=30000";
      database = Database.sqlite(folder.resolve("tables.db"));
    } else {
      jdbcUrl = Workspace.postgres().newDatabase();
      database = Database.postgres(jdbcUrl);
    }
    Progress progress = new Progress(database);
    topologies = new Topologies(folder.resolve("streams"));
    vacuum = new Vacuum(database, () -> true);
    vacuum.start();
    discovery =
        new Discovery(database, progress, new RecentScans(), folder.resolve("search-index"));
    ContentBudget budget = new ContentBudget(Duration.ofSeconds(20));
    Commands commands =
        new Commands(
            new TestDriverChannel(
                topologies,
                new Projection(NO_CLUSTER.wire(), database, progress, vacuum),
                database),
            database,
            progress,
            budget,
            Backpressure.of(database, discovery, new SimpleMeterRegistry()),
            new SimpleMeterRegistry());
    catalog =
        Catalog.of(
            commands,
            new CountingChannel(database),
            database,
            progress,
            discovery,
            budget,
            NO_CLUSTER,
            folder,
            purgePatience);
    new Bootstrap(commands, catalog.callers(), database, progress)
        .ensureAdmin(folder.resolve("admin.token"));
  }

  public Catalog catalog() {
    return catalog;
  }

  public Database database() {
    return database;
  }

  /** The rows of a query, each with spaces between its cells. */
  public List<String> rows(String query, Object... arguments) {
    return database.read(
        sql ->
            sql.query(
                found -> {
                  List<String> rows = new ArrayList<>();
                  while (found.next()) {
                    StringJoiner row = new StringJoiner(" ");
                    for (int column = 1; column <= found.getMetaData().getColumnCount(); column++) {
                      row.add(found.getString(column));
                    }
                    rows.add(row.toString());
                  }
                  return rows;
                },
                query,
                arguments));
  }

  /** It stands for a server's data folder. */
  public Path folder() {
    return folder;
  }

  public String adminToken() {
    try {
      return Files.readString(folder.resolve("admin.token")).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A user who has only their personal vault. */
  public Caller newCaller() {
    String name = Person.unique("user");
    Caller admin = catalog.callers().authenticate(adminToken());
    return catalog
        .callers()
        .authenticate(
            catalog
                .accounts()
                .addUser(Intent.of(admin), name, name + "@example.com", false)
                .token());
  }

  /** A connection to the tables, as an analyst would have. */
  public Connection connect() throws SQLException {
    return DriverManager.getConnection(jdbcUrl);
  }

  @Override
  public void close() throws IOException {
    discovery.close();
    vacuum.close();
    topologies.close();
    database.close();
  }
}
