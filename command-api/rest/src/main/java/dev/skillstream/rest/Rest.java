package dev.skillstream.rest;

import dev.skillstream.catalog.Catalog;
import dev.skillstream.http.Answers;
import dev.skillstream.http.Bodies;
import dev.skillstream.http.HttpServer;
import dev.skillstream.link.GraphFeed;
import dev.skillstream.link.LinkFeed;
import dev.skillstream.message.Effect;
import dev.skillstream.message.ProposalMessages;
import dev.skillstream.read.Reads;
import io.javalin.config.RoutesConfig;
import java.util.List;
import java.util.stream.Stream;

/** The REST API. It translates, and holds no rule. */
public final class Rest implements HttpServer.Part, AutoCloseable {
  static final String ROOT = "/api/v1";

  private final Call.Services services;
  private final LinkFeed feed;
  private final GraphFeed graphFeed;
  private final List<Route> routes;

  public Rest(Catalog catalog) {
    Reads reads = catalog.reads();
    services =
        new Call.Services(
            catalog.callers(),
            reads,
            catalog.targets(),
            catalog.submissions(),
            catalog.skillWrites());
    feed = catalog.linkFeed();
    graphFeed = catalog.graphFeed();
    VaultRoutes vaults =
        new VaultRoutes(catalog.vaults(), catalog.invitations(), catalog.accounts());
    routes =
        Stream.of(
                new SkillRoutes(
                        reads,
                        catalog.skillWrites(),
                        catalog.jointWrites(),
                        catalog.skillCopies(),
                        catalog.renaming(),
                        catalog.deprecating())
                    .routes(),
                new LinkRoutes(reads, catalog.manualLinks(), feed, graphFeed).routes(),
                new UseRoutes(catalog.uses()).routes(),
                new UsageRoutes(catalog.usage()).routes(),
                new ProposalRoutes(catalog.proposals()).routes(),
                new HistoryRoutes(
                        reads,
                        catalog.skillCopies(),
                        catalog.undoing(),
                        catalog.shares(),
                        catalog.purges(),
                        catalog.log())
                    .routes(),
                vaults.routes(),
                vaults.accountRoutes(),
                new ShareRoutes(reads, catalog.shares()).routes(),
                new ImportRoutes(catalog.jointWrites()).routes(),
                new SecretRoutes(catalog.settings(), catalog.secretSearch()).routes(),
                new CommandRoutes(catalog.submissions()).routes(),
                new UpkeepRoutes(catalog.upkeep(), catalog.log()).routes())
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
            Call call = new Call(route, http, services, bodies);
            Object answer = route.action().run(call);
            ProposalMessages.Opened opened = call.opened().orElse(null);
            if (opened != null) {
              Answers.json(
                  http.header("Location", ROOT + "/proposals/" + opened.proposalId()), 202, opened);
            } else if (answer != null) {
              Answers.json(http, answer instanceof Effect ? 200 : route.status(), answer);
            } else if (route.contentType() == null) {
              http.status(route.status());
            }
          });
    }
    router.get("/openapi.json", http -> Answers.json(http, 200, new OpenApi().document(routes)));
  }
}
