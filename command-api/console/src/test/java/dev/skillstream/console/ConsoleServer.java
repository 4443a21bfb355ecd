package dev.skillstream.console;

import dev.skillstream.catalog.Catalog;
import dev.skillstream.catalog.InProcessStore;
import dev.skillstream.http.HttpServer;
import dev.skillstream.http.InProcessServer;
import dev.skillstream.login.LoginRoutes;
import dev.skillstream.rest.Rest;
import java.util.List;

/** The console over a store in the test's JVM, with REST and the device login to set the scene. */
public enum ConsoleServer implements InProcessServer {
  SQLITE,
  POSTGRESQL;

  @Override
  public List<HttpServer.Part> routes(InProcessStore store) {
    Catalog catalog = store.catalog();
    return List.of(
        new Rest(catalog),
        new LoginRoutes(catalog.callers(), catalog.accounts(), catalog.logins()),
        new Console(catalog, store.folder(), new SignInLinks(), null));
  }
}
