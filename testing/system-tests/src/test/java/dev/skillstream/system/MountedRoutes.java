package dev.skillstream.system;

import dev.skillstream.catalog.Catalog;
import dev.skillstream.projection.Progress;
import dev.skillstream.rest.Rest;
import dev.skillstream.wire.Cluster;
import io.javalin.Javalin;
import java.util.List;

/** The routes that the real router has. */
final class MountedRoutes {
  /** Listing the routes calls no service. */
  static final Catalog CATALOG =
      Catalog.of(null, null, null, new Progress(null), null, null, Cluster.at(""), null, null);

  private MountedRoutes() {}

  /** Each as its method and its path. */
  static List<String> ofRest() {
    return Javalin.create(config -> new Rest(CATALOG).mount(config.routes, null))
        .unsafe
        .internalRouter
        .allHttpHandlers()
        .stream()
        .map(handler -> handler.endpoint.method.name() + " " + handler.endpoint.path)
        .filter(route -> route.contains("/api/"))
        .toList();
  }
}
