package dev.skillstream.console;

import dev.skillstream.catalog.Catalog;
import dev.skillstream.http.Bodies;
import dev.skillstream.http.HttpServer;
import dev.skillstream.read.Reads;
import dev.skillstream.signin.Provider;
import gg.jte.TemplateEngine;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The web console. It uses the same services as REST, and holds no rule of its own.
 *
 * @param scratchFolder where uploaded archives are unpacked
 */
public record Console(
    Catalog catalog, Path scratchFolder, SignInLinks links, @Nullable Provider provider)
    implements HttpServer.Part {
  private static final List<String> ASSETS =
      List.of(
          "console.css",
          "console.js",
          "editor.js",
          "graph.js",
          "import.js",
          "icon.svg",
          "usage.css");
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js";

  @Override
  public void mount(RoutesConfig routes, Bodies bodies) {
    Reads reads = catalog.reads();
    Router router =
        new Router(
            routes,
            catalog.callers(),
            reads,
            catalog.submissions(),
            catalog.invitations(),
            TemplateEngine.createPrecompiled(gg.jte.ContentType.Html),
            provider);
    new SessionPages(catalog.callers(), catalog.accounts(), router, catalog.logins(), links)
        .mount();
    new AccountPages(
            catalog.invitations(), catalog.vaults(), catalog.settings(), catalog.accounts())
        .mount(router);
    new TeamPages(
            catalog.invitations(),
            catalog.vaults(),
            new ZipImport(catalog::skillsOf, scratchFolder))
        .mount(router);
    new ProposalPages(catalog.proposals()).mount(router);
    new UsePages(catalog.uses()).mount(router);
    new DeprecationPages(catalog.deprecating()).mount(router);
    new SharePages(reads, catalog.shares()).mount(router);
    new BrowsePages(reads).mount(router);
    new EditPages(reads, catalog.skillWrites()).mount(router);
    new ActionPages(
            catalog.manualLinks(), catalog.skillWrites(), catalog.skillCopies(), catalog.renaming())
        .mount(router);
    new HistoryPages(reads, catalog.skillCopies(), catalog.undoing()).mount(router);
    OverviewPages.mount(router);
    new GraphPages(catalog.linkFeed()).mount(router);
    ASSETS.forEach(name -> routes.get("/assets/" + name, http -> send(http, name)));
    routes.get("/assets/d3.js", http -> send(http, D3));
  }

  private static void send(Context http, String resource) throws IOException {
    try (InputStream file = Console.class.getResourceAsStream(resource)) {
      String type =
          resource.endsWith(".css")
              ? "text/css"
              : resource.endsWith(".svg") ? "image/svg+xml" : "text/javascript";
      http.contentType(type + "; charset=utf-8")
          .header("Cache-Control", "max-age=300")
          .result(file.readAllBytes());
    }
  }
}
