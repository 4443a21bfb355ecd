package dev.skillstream.index;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.Command;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.event.Event;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.projection.EventWriter;
import dev.skillstream.projection.ReferenceWriter;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Moment;
import dev.skillstream.tables.Database;
import dev.skillstream.topologies.Topologies;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Wire;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One vault in SQLite, whose commands go through the real decider, graph stream and projection. */
public final class ProjectedVault implements AutoCloseable {
  public static final String ID = Ids.derive("vault");
  private static final String OWNER = Ids.derive("owner");

  private final Wire wire = Wire.builtIn();
  private final Topologies topologies;
  private final Database database;
  private final List<GraphChange> unrecorded = new ArrayList<>();

  public ProjectedVault(Path folder) {
    topologies = new Topologies(folder.resolve("streams"));
    database = Database.sqlite(folder.resolve("tables.db"));
    send(
        Reserved.DIRECTORY,
        List.of(new VaultForwarded("team", "Team", VaultType.ENTERPRISE, null, OWNER)));
  }

  public Database database() {
    return database;
  }

  public static SkillCreated skill(String slug, String name, String text) {
    return new SkillCreated(slug, name, "d", text, "{}", null, "{}", null, null, null);
  }

  public static SkillUpdated newText(String skillId, String text) {
    return SkillUpdated.newBuilder().setSkillId(skillId).setMarkdown(text).build();
  }

  /** Sends one command, and returns the id of what each of its changes made or changed. */
  public List<String> accept(Object... changes) {
    return send(null, List.of(changes));
  }

  /**
   * Brings the history of references up to date. Until then it is behind, as without the graph
   * role.
   */
  public void recordReferences() {
    database.write(
        sql -> {
          ReferenceWriter.write(sql, unrecorded);
          return true;
        });
    unrecorded.clear();
  }

  /** The moment just after the last command. */
  public Moment now() {
    return database.read(
        sql -> {
          HistoryQueries history = new HistoryQueries(sql);
          long sequence = history.sequenceOf(ID);
          return new Moment(requireNonNull(history.command(ID, sequence)).time(), ID, sequence);
        });
  }

  private List<String> send(@Nullable String forwardedFrom, List<Object> changes) {
    Topologies.Written written =
        topologies.send(
            ID,
            wire.encode(
                new Command(
                    UUID.randomUUID().toString(),
                    ID,
                    OWNER,
                    changes,
                    false,
                    false,
                    null,
                    forwardedFrom)));
    Outcome outcome = wire.decode(written.outcomes().get(0).value(), Outcome.class);
    assertThat(outcome.getProblems()).isEmpty();
    List<Event> events =
        written.events().stream()
            .flatMap(record -> Stream.ofNullable(Facts.read(wire, record)))
            .toList();
    database.write(
        sql -> {
          EventWriter.write(sql, List.of(events));
          return true;
        });
    unrecorded.addAll(written.graphChanges());
    return outcome.getIds();
  }

  @Override
  public void close() {
    topologies.close();
    database.close();
  }
}
