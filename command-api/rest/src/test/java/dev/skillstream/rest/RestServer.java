package dev.skillstream.rest;

import dev.skillstream.catalog.Catalog;
import dev.skillstream.catalog.InProcessStore;
import dev.skillstream.http.HttpServer;
import dev.skillstream.http.InProcessServer;
import dev.skillstream.login.LoginRoutes;
import dev.skillstream.registry.RegistryRoutes;
import dev.skillstream.trpc.Trpc;
import java.util.List;

/** This module's routes, over a store in the test's JVM. */
public enum RestServer implements InProcessServer {
  SQLITE,
  POSTGRESQL;

  @Override
  public List<HttpServer.Part> routes(InProcessStore store) {
    Catalog catalog = store.catalog();
    return List.of(
        new Rest(catalog),
        new Trpc(catalog, null),
        new LoginRoutes(catalog.callers(), catalog.accounts(), catalog.logins()),
        new RegistryRoutes(InProcessStore.NO_CLUSTER));
  }
}
