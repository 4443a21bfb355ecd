package dev.skillstream.projection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.event.ContentErased;
import dev.skillstream.event.Event;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.query.FaultQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.StoredLink;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Purges;
import dev.skillstream.wire.Times;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventWriterTest {
  private final Log log = new Log("vault");
  private Database database;

  @BeforeEach
  void open(@TempDir Path folder) {
    database = Database.sqlite(folder.resolve("tables.db"));
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void thePastShowsTheSkillsAndLinksOfItsMoment() {
    log.write("a", "first", new byte[0]);
    log.link(true, "1", "a", "b");
    log.write("a", "second", new byte[0]);
    log.link(false, "1", "a", "b");
    write(log.commands);
    assertThat(
            LongStream.rangeClosed(1, 4)
                .mapToObj(
                    sequence ->
                        database.read(
                            sql -> {
                              Tables then = new Tables(sql, log.moment(sequence));
                              return then.skills().byId("a").description()
                                  + " "
                                  + then.links().to("b", Set.of(log.vault), "", "", 9).size();
                            })))
        .containsExactly("first 0", "first 1", "second 1", "second 0");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLinkIdThatWasUsedTwiceGivesTheSameRowsInAnyBatchesAndTheFirstLinkIsFound(boolean together) {
    log.link(true, "1", "a", "b");
    log.link(true, "1", "a", "c");
    (together ? List.of(log.commands) : log.commands.stream().map(List::of).toList())
        .forEach(this::write);
    assertThat(
            database.<List<String>>read(
                sql -> new Tables(sql).links().targetsOf(Set.of("a"), Set.of(log.vault))))
        .containsExactly("c");
    assertThat(database.<List<StoredLink>>read(sql -> new FaultQueries(sql).lostLinks(9)))
        .extracting(StoredLink::targetId)
        .containsExactly("b");
  }

  @Test
  void anUpdateUnderTheNumberOfADeletionDoesNotStopTheProjector() {
    log.write("a", "first", new byte[0]);
    log.command(new SkillRemoved("a", 2, "a", "actor", Instant.EPOCH));
    log.write("a", "revived", new byte[0]);
    write(log.commands);
    assertThat(database.<Skill>read(sql -> new Tables(sql).skills().byId("a")).description())
        .isEqualTo("revived");
  }

  @Test
  void aPurgeErasesPastFieldsThatTheCurrentVersionDoesNotShare() {
    Stream.of("secret", "kept", "kept")
        .forEach(description -> log.write("a", description, new byte[0]));
    log.command(Purges.ofFieldsBefore("a", 3));
    write(log.commands);
    assertThat(
            database.<List<String>>read(
                sql ->
                    sql.list(
                        String.class, "SELECT description FROM skill_version ORDER BY version")))
        .containsExactly(Purges.TEXT, "kept", "kept");
  }

  @Test
  void aFileWithoutContentIsFoundUnlessItWasPurged() {
    byte[] old = {1};
    List<Event> first = log.write("a", "d", old);
    log.write("a", "d", new byte[] {2});
    write(List.of(first.subList(1, 2), log.commands.get(1)));
    assertThat(contentFaults()).singleElement().asString().contains("has no content");
    write(List.of(log.command(new ContentErased("a", Contents.hash(old), 1))));
    assertThat(contentFaults()).isEmpty();
  }

  @Test
  void pagesOverSeveralVaultsNeitherSkipNorRepeat() {
    Log other = new Log("other");
    IntStream.range(0, 7).forEach(n -> (n % 2 == 0 ? log : other).write("s" + n, "d", new byte[0]));
    write(log.commands);
    write(other.commands);
    List<String> seen = new ArrayList<>();
    for (boolean more = true; more; ) {
      SkillQueries.After after =
          seen.isEmpty()
              ? SkillQueries.After.START
              : new SkillQueries.After(Times.text(Instant.EPOCH), seen.get(seen.size() - 1));
      SkillQueries.Slice page =
          database.read(
              sql ->
                  new Tables(sql)
                      .skills()
                      .page(Set.of(log.vault, other.vault), after, 3, skill -> true));
      page.skills().forEach(skill -> seen.add(skill.id()));
      more = page.more();
    }
    assertThat(seen).containsExactly("s0", "s1", "s2", "s3", "s4", "s5", "s6");
  }

  private List<String> contentFaults() {
    List<String> faults = new ArrayList<>();
    return database.read(
        sql -> {
          new FaultQueries(sql).contentFaults(faults::add);
          return faults;
        });
  }

  private void write(List<List<Event>> commands) {
    database.write(
        sql -> {
          EventWriter.write(sql, commands);
          return true;
        });
  }
}
