package dev.skillstream.rest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.api.Page;
import dev.skillstream.api.Store;
import dev.skillstream.http.Answers;
import dev.skillstream.http.ServerSentDeltas;
import dev.skillstream.json.Range;
import dev.skillstream.json.Uuid;
import dev.skillstream.link.GraphView;
import dev.skillstream.link.Graphs;
import dev.skillstream.link.LinkFeed;
import dev.skillstream.link.Links;
import dev.skillstream.link.ManualLinks;
import dev.skillstream.link.NamedLinks;
import dev.skillstream.named.NamedReference;
import dev.skillstream.query.Skill;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Links, graphs and the link feed. */
public record LinkRoutes(Store store, LinkFeed feed) {
  public record LinksQuery(
      @Nullable String vault,
      @Nullable Instant at,
      @Nullable String cursor,
      @Nullable @Range(max = 1_000) Integer limit,
      @Nullable Boolean named) {}

  public record NamedQuery(
      @Nullable Instant at, @Nullable String cursor, @Nullable @Range(max = 1_000) Integer limit) {}

  public record ReportQuery(@Nullable Boolean named) {}

  public record WalkQuery(
      @Nullable String vault,
      @Nullable Instant at,
      @Nullable @Range(max = Graphs.MAX_DEPTH) Integer depth,
      @Nullable Boolean named) {}

  public record GraphQuery(
      @Nullable String vault,
      @Nullable Instant at,
      @Nullable @Range(max = Graphs.MAX_SKILLS) Integer limit,
      @Nullable Boolean named) {}

  public record GraphDiffQuery(@Nullable String vault, Instant from, @Nullable Instant to) {}

  public record FeedQuery(@Nullable String vault, @Nullable Instant from) {}

  public record NewLink(
      @Uuid String sourceId, @Uuid String targetId, @Nullable String kind, @Nullable String note) {}

  public record Created(String id) {}

  List<Route> routes() {
    ManualLinks manual = new ManualLinks(store);
    return List.of(
        Route.get("/skills/{skill}/links", "Links from a skill and its resources")
            .query(LinksQuery.class)
            .givesPage(Links.View.class, call -> links(call, true)),
        Route.get(
                "/skills/{skill}/backlinks", "Links from other skills to a skill or its resources")
            .query(LinksQuery.class)
            .givesPage(Links.View.class, call -> links(call, false)),
        Route.get("/skills/{skill}/dependents", "What depends on a skill, transitively")
            .query(WalkQuery.class)
            .givesAll(
                Graphs.Dependent.class,
                call ->
                    walk(
                        call,
                        Graphs.MAX_DEPTH,
                        (graphs, depth) -> graphs.dependents(call.skill(graphs.reading()), depth))),
        Route.get("/skills/{skill}/graph", "A skill's neighbourhood")
            .query(WalkQuery.class)
            .gives(
                GraphView.class,
                call ->
                    GraphView.of(
                        walk(
                            call,
                            2,
                            (graphs, depth) ->
                                graphs.around(
                                    call.skill(graphs.reading()), depth, Graphs.MAX_SKILLS)))),
        Route.get("/graph", "The graph of one vault, or of all")
            .query(GraphQuery.class)
            .gives(GraphView.class, this::graph),
        Route.get("/graph/diff", "What came and went between two moments")
            .query(GraphDiffQuery.class)
            .gives(GraphView.Difference.class, this::difference),
        Route.get("/vaults/{vault}/report", "Broken mentions, unmentioned files and dangling names")
            .query(ReportQuery.class)
            .gives(
                Links.Report.class,
                call ->
                    call.read(
                        true,
                        reading ->
                            new Links(reading)
                                .report(
                                    call.vaultId(),
                                    Objects.equals(call.query(ReportQuery.class).named, true)))),
        Route.get("/vaults/{vault}/named-references", "Where texts refer to skills by name")
            .query(NamedQuery.class)
            .givesPage(
                NamedReference.class,
                call -> {
                  NamedQuery query = call.query(NamedQuery.class);
                  return call.read(
                      true,
                      reading ->
                          new NamedLinks(reading.atTime(query.at))
                              .in(call.vaultId(), query.cursor, Call.pageSize(query.limit)));
                }),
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
                                  manual.add(
                                      intent,
                                      link.sourceId,
                                      link.targetId,
                                      requireNonNullElse(link.kind, "related"),
                                      link.note))
                          .getIds()
                          .get(0));
                }),
        Route.delete("/links/{link}", "Remove a manual link")
            .does(call -> call.once(intent -> manual.remove(intent, call.path("link")))),
        Route.get("/link-deltas", "Link deltas as server-sent events; resumes at Last-Event-ID")
            .query(FeedQuery.class)
            .streams(
                "text/event-stream",
                call -> {
                  FeedQuery query = call.query(FeedQuery.class);
                  ServerSentDeltas.stream(
                      feed,
                      call.http,
                      requireNonNull(Answers.bearer(call.http)),
                      query.vault,
                      query.from);
                }));
  }

  private Page<Links.View> links(Call call, boolean outgoing) {
    LinksQuery query = call.query(LinksQuery.class);
    return call.read(
        query.named,
        now -> {
          Links links = new Links(now.atTime(query.at));
          Skill skill = call.skill(links.reading());
          if (Objects.equals(query.named, true)) {
            return new NamedLinks(links.reading())
                .afterLinks(skill, outgoing, query.cursor, Call.pageSize(query.limit));
          }
          return outgoing
              ? links.outgoing(skill, query.cursor, Call.pageSize(query.limit))
              : links.backlinks(skill, query.cursor, Call.pageSize(query.limit));
        });
  }

  private <T> T walk(Call call, int usualDepth, BiFunction<Graphs, Integer, T> walk) {
    WalkQuery query = call.query(WalkQuery.class);
    return call.read(
        query.named,
        reading ->
            walk.apply(
                Graphs.of(reading.atTime(query.at), Objects.equals(query.named, true)),
                requireNonNullElse(query.depth, usualDepth)));
  }

  private GraphView graph(Call call) {
    GraphQuery query = call.query(GraphQuery.class);
    return GraphView.of(
        call.read(
            query.named,
            reading ->
                Graphs.of(reading.atTime(query.at), Objects.equals(query.named, true))
                    .of(
                        call.caller.scope(query.vault),
                        requireNonNullElse(query.limit, Graphs.MAX_SKILLS))));
  }

  private GraphView.Difference difference(Call call) {
    GraphDiffQuery query = call.query(GraphDiffQuery.class);
    return call.read(
        reading ->
            GraphView.between(
                reading.atTime(query.from),
                reading.atTime(query.to),
                call.caller.scope(query.vault)));
  }
}
