package dev.skillstream.console;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.history.Commits;
import dev.skillstream.http.Answers;
import dev.skillstream.http.ServerSentEvents;
import dev.skillstream.link.GraphViews;
import dev.skillstream.link.Graphs;
import dev.skillstream.link.LinkFeed;
import dev.skillstream.message.Commit;
import dev.skillstream.message.GraphView;
import dev.skillstream.metering.UsageFigures;
import dev.skillstream.query.Moment;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.skill.Document;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The graph page, with the data and the feed that its script asks for. */
record GraphPages(LinkFeed feed) {
  // More than this is neither readable nor quick to lay out.
  private static final int MAX_SKILLS = 250;

  /**
   * The graph just after one of a vault's commands.
   *
   * @param latest the number of the vault's last command, which is where the slider ends
   * @param uses of each of the skills that has any in the last 30 days, whatever the moment; empty
   *     unless the nodes are sized by use
   */
  record Snapshot(
      @JsonUnwrapped GraphView graph,
      long sequence,
      long latest,
      String time,
      @Nullable Commit source,
      Map<String, Long> uses) {}

  void mount(Router router) {
    router.get(
        "/vaults/{vault}/graph",
        visit -> visit.show("graph", visit.vault(), Map.of("centre", List.of())));
    router.get(
        "/vault/skills/{id}/graph",
        visit -> {
          Document document = visit.document(resource -> false);
          visit.show("graph", document.vault(), Map.of("centre", List.of(document.skill())));
        });
    router.get(
        "/graph/data",
        visit ->
            Answers.json(visit.http(), 200, visit.readNamed(reading -> snapshot(visit, reading))));
    router.get(
        "/graph/feed",
        visit ->
            feed.streamSequence(
                new ServerSentEvents(visit.http()), visit.token(), visit.parameter("vault")));
  }

  private static Snapshot snapshot(Visit visit, Reading now) {
    String vaultId = visit.vault(visit.parameter("vault")).id();
    long latest = now.sequenceOf(vaultId);
    long sequence =
        visit.parameter("sequence").isEmpty()
            ? latest
            : Math.max(1, Math.min(latest, Visit.number(visit.parameter("sequence"), "sequence")));
    Moment moment = now.momentOf(vaultId, sequence);
    Reading reading = sequence == latest ? now : now.at(moment);
    Graphs graphs = Graphs.of(reading, !visit.parameter("named").equals("false"));
    Graphs.Slice slice;
    if (visit.parameter("skill").isEmpty()) {
      slice = graphs.of(Set.of(vaultId), MAX_SKILLS);
    } else {
      Skill centre = reading.visible(now.lastVersion(visit.parameter("skill"), null).skillId());
      slice =
          centre == null
              ? new Graphs.Slice(List.of(), List.of(), List.of(), List.of(), 0)
              : graphs.around(
                  centre,
                  Math.min(GraphView.MAX_DEPTH, Visit.number(visit.parameter("depth"), "depth")),
                  MAX_SKILLS);
    }
    Map<String, Long> uses = new HashMap<>();
    if (visit.parameter("size").equals("use")) {
      slice.skills().stream()
          .map(skill -> skill.vaultId())
          .distinct()
          .forEach(vault -> uses.putAll(new UsageFigures(now).usesIn(vault)));
      uses.keySet()
          .retainAll(slice.skills().stream().map(skill -> skill.id()).collect(Collectors.toSet()));
    }
    return new Snapshot(
        GraphViews.of(slice),
        sequence,
        latest,
        moment.time(),
        new Commits(now).of(vaultId, sequence),
        uses);
  }
}
