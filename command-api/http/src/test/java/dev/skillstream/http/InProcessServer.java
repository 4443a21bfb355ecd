package dev.skillstream.http;

import dev.skillstream.catalog.Catalog;
import dev.skillstream.catalog.InProcessStore;
import dev.skillstream.report.Notes;
import dev.skillstream.tables.Dialect;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.transfer.Importer;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * An {@link InProcessStore} behind the real HTTP server on loopback. A module's tests implement it
 * as an enum with the constants SQLITE and POSTGRESQL. Each starts when it is first used, and tests
 * keep apart by having users of their own.
 */
public interface InProcessServer {
  /** The name of the database's {@link Dialect}. */
  String name();

  List<HttpServer.Part> routes(InProcessStore store);

  default InProcessStore store() {
    return Started.of(this).store;
  }

  default String url() {
    return Started.of(this).url;
  }

  default Http admin() {
    return new Http(url(), store().adminToken());
  }

  default Person newUser() {
    return Person.addedBy(admin());
  }

  /** A server that runs until the JVM ends. */
  record Started(InProcessStore store, String url) {
    private static final Map<InProcessServer, Started> ALL = new ConcurrentHashMap<>();

    private static Started of(InProcessServer server) {
      return ALL.computeIfAbsent(server, Started::start);
    }

    private static Started start(InProcessServer server) {
      try {
        InProcessStore store = new InProcessStore(Dialect.valueOf(server.name()));
        Catalog catalog = store.catalog();
        new Importer(
                catalog.skillsOf(catalog.callers().system()),
                new Notes(),
                Reserved.SYSTEM_VAULT,
                false)
            .run(Workspace.CHECKOUT.resolve("templates"), true);
        int port = Child.freePort();
        new HttpServer(
                new HttpServer.Probes(() -> true, List::of),
                () -> "",
                null,
                catalog.reads().budget(),
                server.routes(store))
            .start("127.0.0.1", port);
        return new Started(store, "http://127.0.0.1:" + port);
      } catch (IOException | SQLException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
