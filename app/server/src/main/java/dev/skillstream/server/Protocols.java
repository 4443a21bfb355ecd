package dev.skillstream.server;

import dev.skillstream.agents.McpRoutes;
import dev.skillstream.agents.ShareIndex;
import dev.skillstream.catalog.Catalog;
import dev.skillstream.console.Console;
import dev.skillstream.console.SignInLinks;
import dev.skillstream.http.HttpServer;
import dev.skillstream.login.LoginRoutes;
import dev.skillstream.registry.RegistryRoutes;
import dev.skillstream.rest.Rest;
import dev.skillstream.signin.Provider;
import dev.skillstream.trpc.Trpc;
import dev.skillstream.wire.Cluster;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ways in which the api role offers the catalog over HTTP. */
public final class Protocols {
  private Protocols() {}

  /** {@code corsOrigin} may call tRPC from a browser. */
  public static List<HttpServer.Part> over(
      Catalog catalog,
      Cluster cluster,
      Path scratchFolder,
      SignInLinks links,
      @Nullable Provider provider,
      @Nullable String corsOrigin) {
    return List.of(
        new Rest(catalog),
        new Trpc(catalog, corsOrigin),
        new LoginRoutes(catalog.callers(), catalog.accounts(), catalog.logins()),
        new RegistryRoutes(cluster),
        new McpRoutes(
            catalog.callers(),
            catalog.reads(),
            catalog.skillWrites(),
            catalog.proposals(),
            catalog.usage(),
            provider),
        new ShareIndex(catalog.reads(), catalog.shares()),
        new Console(catalog, scratchFolder, links, provider));
  }
}
