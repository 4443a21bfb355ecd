package dev.skillstream.rest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.http.Answers;
import dev.skillstream.http.ServerSentEvents;
import dev.skillstream.link.GraphFeed;
import dev.skillstream.link.GraphViews;
import dev.skillstream.link.Graphs;
import dev.skillstream.link.Impacts;
import dev.skillstream.link.LinkFeed;
import dev.skillstream.link.Links;
import dev.skillstream.link.ManualLinks;
import dev.skillstream.link.NamedLinks;
import dev.skillstream.link.Reports;
import dev.skillstream.message.Dangling;
import dev.skillstream.message.Dependent;
import dev.skillstream.message.GraphView;
import dev.skillstream.message.Impact;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.LinkMessages.Created;
import dev.skillstream.message.LinkMessages.FeedQuery;
import dev.skillstream.message.LinkMessages.GraphDiffQuery;
import dev.skillstream.message.LinkMessages.GraphQuery;
import dev.skillstream.message.LinkMessages.LinksQuery;
import dev.skillstream.message.LinkMessages.NamedQuery;
import dev.skillstream.message.LinkMessages.NewLink;
import dev.skillstream.message.LinkMessages.ReportQuery;
import dev.skillstream.message.LinkMessages.WalkQuery;
import dev.skillstream.message.LinkReport;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.Page;
import dev.skillstream.message.PageQuery;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reads;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Links, graphs and the link feed. */
public record LinkRoutes(Reads reads, ManualLinks manualLinks, LinkFeed feed, GraphFeed graphFeed) {

  List<Route> routes() {
    return Stream.of(ofTheGraph(), ofReferences(), ofChanges()).flatMap(List::stream).toList();
  }

  private List<Route> ofTheGraph() {
    return List.of(
        Route.get("/skills/{skill}/links", "Links from a skill and its resources")
            .query(LinksQuery.class)
            .givesPage(LinkView.class, call -> links(call, true)),
        Route.get(
                "/skills/{skill}/backlinks", "Links from other skills to a skill or its resources")
            .query(LinksQuery.class)
            .givesPage(LinkView.class, call -> links(call, false)),
        Route.get("/skills/{skill}/dependents", "What depends on a skill, transitively")
            .query(WalkQuery.class)
            .givesAll(
                Dependent.class,
                call ->
                    walk(
                        call,
                        GraphView.MAX_DEPTH,
                        (graphs, depth) ->
                            graphs.dependents(
                                call.path("skill"), call.query(WalkQuery.class).vault(), depth))),
        Route.get("/skills/{skill}/graph", "A skill's neighbourhood")
            .query(WalkQuery.class)
            .gives(
                GraphView.class,
                call ->
                    GraphViews.of(
                        walk(
                            call,
                            2,
                            (graphs, depth) ->
                                graphs.around(
                                    call.skill(graphs.reading()), depth, GraphView.MAX_SKILLS)))),
        Route.get("/graph", "The graph of one vault, or of all")
            .query(GraphQuery.class)
            .gives(GraphView.class, this::graph),
        Route.get("/graph/diff", "What came and went between two moments")
            .query(GraphDiffQuery.class)
            .gives(GraphView.Difference.class, this::difference));
  }

  private List<Route> ofReferences() {
    return List.of(
        Route.get(
                "/skills/{skill}/references",
                "The references of every kind to a skill, also to a deleted one")
            .query(LinkMessages.ReferencesQuery.class)
            .gives(
                Impact.class,
                call ->
                    Impacts.of(
                        reads,
                        call.caller,
                        call.lastVersion().skillId(),
                        call.query(LinkMessages.ReferencesQuery.class).file())),
        Route.get(
                "/vaults/{vault}/report",
                "Broken references, deprecated skills, dangling names and unmentioned files")
            .query(ReportQuery.class)
            .gives(
                LinkReport.class,
                call ->
                    Reports.of(
                        reads,
                        call.caller,
                        call.vaultId(),
                        Objects.equals(call.query(ReportQuery.class).named(), true))),
        Route.get(
                "/vaults/{vault}/dangling-names",
                "The names that a vault itself lacks, whether or not a vault that it uses has them")
            .query(PageQuery.class)
            .givesPage(
                Dangling.class,
                call -> {
                  PageQuery query = call.query(PageQuery.class);
                  return call.read(
                      true,
                      reading ->
                          new NamedLinks(reading)
                              .unresolved(
                                  call.vaultId(), query.cursor(), Call.pageSize(query.limit())));
                }),
        Route.get("/vaults/{vault}/named-references", "Where texts refer to skills by name")
            .query(NamedQuery.class)
            .givesPage(
                NamedReference.class,
                call -> {
                  NamedQuery query = call.query(NamedQuery.class);
                  return call.read(
                      true,
                      reading ->
                          new NamedLinks(reading.atTime(query.at()))
                              .in(call.vaultId(), query.cursor(), Call.pageSize(query.limit())));
                }));
  }

  private List<Route> ofChanges() {
    return List.of(
        Route.post("/links", "Add a manual link")
            .body(NewLink.class)
            .creates()
            .gives(
                Created.class,
                call -> {
                  NewLink link = call.body(NewLink.class);
                  return new Created(
                      call.once(
                              intent ->
                                  manualLinks.add(
                                      intent,
                                      link.sourceId(),
                                      link.targetId(),
                                      requireNonNullElse(link.kind(), "related"),
                                      link.note()))
                          .getIds()
                          .get(0));
                }),
        Route.delete("/links/{link}", "Remove a manual link")
            .does(call -> call.once(intent -> manualLinks.remove(intent, call.path("link")))),
        Route.get(
                "/graph-changes",
                "Changes to the whole graph as server-sent events; resumes at Last-Event-ID")
            .query(LinkMessages.GraphFeedQuery.class)
            .streams(
                "text/event-stream",
                call ->
                    graphFeed.stream(
                        new ServerSentEvents(call.http),
                        requireNonNull(Answers.bearer(call.http)),
                        call.query(LinkMessages.GraphFeedQuery.class),
                        call.http.header("Last-Event-ID"))),
        Route.get("/link-deltas", "Link deltas as server-sent events; resumes at Last-Event-ID")
            .query(FeedQuery.class)
            .streams(
                "text/event-stream",
                call -> {
                  FeedQuery query = call.query(FeedQuery.class);
                  ServerSentEvents.stream(
                      feed,
                      call.http,
                      requireNonNull(Answers.bearer(call.http)),
                      query.vault(),
                      query.from());
                }));
  }

  private Page<LinkView> links(Call call, boolean outgoing) {
    LinksQuery query = call.query(LinksQuery.class);
    return call.read(
        query.named(),
        now -> {
          Links links = new Links(now.atTime(query.at()));
          Skill skill = call.skill(links.reading());
          if (Objects.equals(query.named(), true)) {
            return new NamedLinks(links.reading())
                .afterLinks(skill, outgoing, query.cursor(), Call.pageSize(query.limit()));
          }
          return outgoing
              ? links.outgoing(skill, query.cursor(), Call.pageSize(query.limit()))
              : links.backlinks(skill, query.cursor(), Call.pageSize(query.limit()));
        });
  }

  private <T> T walk(Call call, int usualDepth, BiFunction<Graphs, Integer, T> walk) {
    WalkQuery query = call.query(WalkQuery.class);
    return call.read(
        query.named(),
        reading ->
            walk.apply(
                Graphs.of(reading.atTime(query.at()), Objects.equals(query.named(), true)),
                requireNonNullElse(query.depth(), usualDepth)));
  }

  private GraphView graph(Call call) {
    GraphQuery query = call.query(GraphQuery.class);
    return GraphViews.of(
        call.read(
            query.named(),
            reading ->
                Graphs.of(reading.atTime(query.at()), Objects.equals(query.named(), true))
                    .of(
                        call.caller.scope(query.vault()),
                        requireNonNullElse(query.limit(), GraphView.MAX_SKILLS))));
  }

  private GraphView.Difference difference(Call call) {
    GraphDiffQuery query = call.query(GraphDiffQuery.class);
    return call.read(
        query.named(),
        reading ->
            GraphViews.between(
                reading.atTime(query.from()),
                reading.atTime(query.to()),
                call.caller.scope(query.vault()),
                Objects.equals(query.named(), true)));
  }
}
