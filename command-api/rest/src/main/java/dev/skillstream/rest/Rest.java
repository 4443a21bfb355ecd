package dev.skillstream.rest;

import dev.skillstream.catalog.Store;
import dev.skillstream.history.EventLog;
import dev.skillstream.http.Answers;
import dev.skillstream.http.Bodies;
import dev.skillstream.http.HttpServer;
import dev.skillstream.link.GraphFeed;
import dev.skillstream.link.LinkFeed;
import dev.skillstream.message.Effect;
import dev.skillstream.upkeep.Upkeep;
import io.javalin.config.RoutesConfig;
import java.util.List;
import java.util.stream.Stream;

/** The REST API. It translates, and holds no rule. */
public final class Rest implements HttpServer.Part, AutoCloseable {
  static final String ROOT = "/api/v1";

  private final Store store;
  private final LinkFeed feed;
  private final GraphFeed graphFeed;
  private final List<Route> routes;

  public Rest(Store store, LinkFeed feed) {
    this.store = store;
    this.feed = feed;
    graphFeed = new GraphFeed(store);
    EventLog log = new EventLog(store);
    routes =
        Stream.of(
                new SkillRoutes(store).routes(),
                new LinkRoutes(store, feed, graphFeed).routes(),
                new HistoryRoutes(store, log).routes(),
                new VaultRoutes(store).routes(),
                new VaultRoutes(store).accountRoutes(),
                new ShareRoutes(store).routes(),
                new ImportRoutes(store).routes(),
                new CommandRoutes(store).routes(),
                new UpkeepRoutes(new Upkeep(store), log).routes())
            .flatMap(List::stream)
            .toList();
  }

  /** Ends the answers that never end by themselves. */
  @Override
  public void close() {
    feed.close();
    graphFeed.close();
  }

  @Override
  public void mount(RoutesConfig router, Bodies bodies) {
    for (Route route : routes) {
      router.addHttpHandler(
          route.method(),
          route.path(),
          http -> {
            Call call = new Call(route, http, store, bodies);
            Object answer = route.action().run(call);
            if (answer != null) {
              Answers.json(http, answer instanceof Effect ? 200 : route.status(), answer);
            } else if (route.contentType() == null) {
              http.status(route.status());
            }
          });
    }
    router.get("/openapi.json", http -> Answers.json(http, 200, new OpenApi().document(routes)));
  }
}
