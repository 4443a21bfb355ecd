package dev.skillstream.agents;

import dev.skillstream.catalog.Catalog;
import dev.skillstream.catalog.InProcessStore;
import dev.skillstream.http.HttpServer;
import dev.skillstream.http.InProcessServer;
import dev.skillstream.rest.Rest;
import java.util.List;

/** MCP and share links over a store in the test's JVM, with REST to set the scene. */
public enum AgentServer implements InProcessServer {
  SQLITE,
  POSTGRESQL;

  @Override
  public List<HttpServer.Part> routes(InProcessStore store) {
    Catalog catalog = store.catalog();
    return List.of(
        new Rest(catalog),
        new McpRoutes(
            catalog.callers(),
            catalog.reads(),
            catalog.skillWrites(),
            catalog.proposals(),
            catalog.usage(),
            null),
        new ShareIndex(catalog.reads(), catalog.shares()));
  }
}
