package dev.skillstream.cli;

import dev.skillstream.catalog.Catalog;
import dev.skillstream.catalog.InProcessStore;
import dev.skillstream.console.SignInLinks;
import dev.skillstream.http.HttpServer;
import dev.skillstream.http.InProcessServer;
import dev.skillstream.server.Protocols;
import java.util.List;

/** Every protocol that the command line talks to, over a store in the test's JVM. */
public enum CliServer implements InProcessServer {
  SQLITE,
  POSTGRESQL;

  @Override
  public List<HttpServer.Part> routes(InProcessStore store) {
    Catalog catalog = store.catalog();
    return Protocols.over(
        catalog, InProcessStore.NO_CLUSTER, store.folder(), new SignInLinks(), null, null);
  }

  @Override
  public CliUser newUser() {
    return CliUser.addedBy(admin());
  }
}
