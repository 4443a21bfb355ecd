package dev.skillstream.http;

import dev.skillstream.catalog.Catalog;
import dev.skillstream.catalog.InProcessStore;
import dev.skillstream.report.Notes;
import dev.skillstream.tables.Dialect;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.transfer.Importer;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** An {@link InProcessStore} with the default skills, behind the real HTTP server on loopback. */
public record ServedStore(InProcessStore store, HttpServer http, String url)
    implements AutoCloseable {
  private static final Map<InProcessServer, ServedStore> SHARED = new ConcurrentHashMap<>();

  /** For a test that would disturb the others on a shared server. */
  public static ServedStore start(
      InProcessStore store, Function<InProcessStore, List<HttpServer.Part>> routes)
      throws IOException {
    Catalog catalog = store.catalog();
    new Importer(
            catalog.skillsOf(catalog.callers().system()), new Notes(), Reserved.SYSTEM_VAULT, false)
        .run(Workspace.CHECKOUT.resolve("templates"), true);
    HttpServer http =
        new HttpServer(
            new HttpServer.Probes(() -> true, List::of, List::of),
            () -> "",
            null,
            catalog.reads().budget(),
            routes.apply(store));
    int port = Child.freePort();
    http.start("127.0.0.1", port);
    return new ServedStore(store, http, "http://127.0.0.1:" + port);
  }

  static ServedStore sharedAs(InProcessServer kind) {
    return SHARED.computeIfAbsent(
        kind,
        same -> {
          try {
            return start(new InProcessStore(Dialect.valueOf(kind.name())), kind::routes);
          } catch (IOException | SQLException e) {
            throw new IllegalStateException(e);
          }
        });
  }

  public Http admin() {
    return new Http(url, store.adminToken());
  }

  @Override
  public void close() throws IOException {
    http.close();
    store.close();
  }
}
