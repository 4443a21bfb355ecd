package dev.skillstream.console;

import dev.skillstream.account.DeviceLogins;
import dev.skillstream.catalog.Store;
import dev.skillstream.http.Bodies;
import dev.skillstream.http.HttpServer;
import dev.skillstream.link.LinkFeed;
import dev.skillstream.signin.Provider;
import gg.jte.TemplateEngine;
import io.javalin.config.RoutesConfig;
import java.io.InputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The web console. It uses the same services as REST, and holds no rule of its own. */
public record Console(
    Store store, LinkFeed feed, DeviceLogins logins, SignInLinks links, @Nullable Provider provider)
    implements HttpServer.Part {
  private static final Map<String, String> ASSETS =
      Map.of(
          "console.css",
          "console.css",
          "console.js",
          "console.js",
          "editor.js",
          "editor.js",
          "graph.js",
          "graph.js",
          "import.js",
          "import.js",
          "icon.svg",
          "icon.svg",
          "d3.js",
          "/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js");

  @Override
  public void mount(RoutesConfig routes, Bodies bodies) {
    Router router =
        new Router(
            routes, store, TemplateEngine.createPrecompiled(gg.jte.ContentType.Html), provider);
    new SessionPages(router, logins, links).mount();
    AccountPages.mount(router);
    TeamPages.mount(router);
    SharePages.mount(router);
    BrowsePages.mount(router);
    EditPages.mount(router);
    ActionPages.mount(router);
    HistoryPages.mount(router);
    new GraphPages(feed).mount(router);
    ASSETS.forEach(
        (name, resource) ->
            routes.get(
                "/assets/" + name,
                http -> {
                  try (InputStream file = Console.class.getResourceAsStream(resource)) {
                    String type =
                        name.endsWith(".css")
                            ? "text/css"
                            : name.endsWith(".svg") ? "image/svg+xml" : "text/javascript";
                    http.contentType(type + "; charset=utf-8")
                        .header("Cache-Control", "max-age=300")
                        .result(file.readAllBytes());
                  }
                }));
  }
}
