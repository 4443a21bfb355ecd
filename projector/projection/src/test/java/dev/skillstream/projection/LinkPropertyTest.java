package dev.skillstream.projection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.Command;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.event.Event;
import dev.skillstream.query.Moment;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import dev.skillstream.tables.Sql;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.topologies.RandomCommands;
import dev.skillstream.topology.LinkGraphTopology;
import dev.skillstream.topology.StreamSetup;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Times;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random commands go through the real topology and the real projector's writer. */
class LinkPropertyTest {
  private static final List<String> VAULTS = RandomCommands.VAULTS;
  // Enough for the generated texts, and independent of the scanner under test.
  private static final Pattern MENTION =
      Pattern.compile("(?<![`\\\\])\\[\\[(?:skill|resource):([0-9a-f-]{36})]]");

  private final Wire wire = Wire.builtIn();

  @ParameterizedTest
  @CsvSource({"SQLITE,1", "SQLITE,2", "SQLITE,3", "POSTGRESQL,4"})
  void linksEqualTextsDeltasFoldToTheTableAndThePastStaysAsItWas(
      Dialect dialect, long seed, @TempDir Path folder) throws Exception {
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    try (TopologyTestDriver driver =
            new TopologyTestDriver(LinkGraphTopology.build(StreamSetup.single()), settings);
        Database database =
            dialect == Dialect.SQLITE
                ? Database.sqlite(folder.resolve("tables.db"))
                : Database.postgres(Workspace.postgres().newDatabase())) {
      TestInputTopic<String, byte[]> commands =
          driver.createInputTopic(
              Topics.DEFAULT.commands(), new StringSerializer(), new ByteArraySerializer());
      VAULTS.forEach(
          vault ->
              commands.pipeInput(
                  vault,
                  wire.encode(
                      new Command(
                          "open",
                          vault,
                          RandomCommands.OWNER,
                          List.of(
                              new VaultForwarded(
                                  "v", "V", VaultType.ENTERPRISE, null, RandomCommands.OWNER)),
                          false,
                          false,
                          null,
                          Reserved.DIRECTORY))));
      read(driver, Topics.DEFAULT.events(), Event.class);
      RandomCommands random = new RandomCommands(seed);
      Set<String> folded = new HashSet<>();
      Set<DeltaCause> causes = EnumSet.noneOf(DeltaCause.class);
      Map<Moment, List<Object>> answers = new LinkedHashMap<>();
      for (int number = 0; number < 300; number++) {
        int same = number;
        Command command = database.read(sql -> random.next(new Tables(sql), same));
        commands.pipeInput(command.getVaultId(), wire.encode(command));
        driver.advanceWallClockTime(Duration.ofMillis(number % 2));
        List<Event> events = read(driver, Topics.DEFAULT.events(), Event.class);
        database.write(
            sql -> {
              EventWriter.write(sql, List.of(events));
              return true;
            });
        for (LinkDelta delta : read(driver, Topics.DEFAULT.linkDeltas(), LinkDelta.class)) {
          causes.add(delta.getCause());
          fold(delta, folded);
        }
        database.read(
            sql -> {
              assertThat(
                      sql.list(
                          String.class,
                          "SELECT source_id || target_id FROM skill_link WHERE kind = 'mention'"
                              + " ORDER BY 1"))
                  .as("after %s", command)
                  .isEqualTo(parsedAfresh(sql));
              assertThat(
                      new HashSet<>(
                          sql.list(
                              String.class, "SELECT id || source_id || target_id FROM skill_link")))
                  .isEqualTo(folded);
              // A restore can lead to a second command in its vault, and the tables show both.
              events.stream()
                  .collect(
                      Collectors.toMap(
                          Event::getVaultId, event -> event, (earlier, later) -> later))
                  .values()
                  .forEach(
                      last ->
                          answers.put(
                              new Moment(
                                  Times.text(last.getTime()),
                                  last.getVaultId(),
                                  last.getSequence()),
                              answers(new Tables(sql), last.getVaultId())));
              return true;
            });
      }
      assertThat(causes)
          .contains(
              DeltaCause.TEXT_CHANGED,
              DeltaCause.SOURCE_DELETED,
              DeltaCause.TARGET_DELETED,
              DeltaCause.TARGET_RESTORED,
              DeltaCause.MANUAL);
      assertThat(answers)
          .hasSizeGreaterThan(100)
          .allSatisfy(
              (moment, live) ->
                  assertThat(
                          database.<List<Object>>read(
                              sql -> answers(new Tables(sql, moment), moment.vaultId())))
                      .isEqualTo(live));
    }
  }

  private static void fold(LinkDelta delta, Set<String> links) {
    for (Link link : delta.getRemoved()) {
      assertThat(links.remove(link.getId() + delta.getSource().getId() + link.getTarget().getId()))
          .isTrue();
    }
    for (Link link : delta.getAdded()) {
      assertThat(links.add(link.getId() + delta.getSource().getId() + link.getTarget().getId()))
          .isTrue();
    }
  }

  private static List<Object> answers(Tables tables, String vault) {
    List<Skill> skills =
        tables
            .skills()
            .page(Set.of(vault), SkillQueries.After.START, 1_000, skill -> true)
            .skills();
    List<String> ids = skills.stream().map(Skill::id).toList();
    return List.of(
        skills,
        tables.skills().resourcesOf(ids),
        tables.links().fromAny(ids, VAULTS),
        tables.skills().nodes(ids),
        ids.stream()
            .limit(2)
            .flatMap(id -> tables.links().to(id, Set.of(vault), "", "", 1_000).stream())
            .toList());
  }

  private static List<String> parsedAfresh(Sql sql) {
    Set<String> living =
        new HashSet<>(
            sql.list(String.class, "SELECT id FROM skill UNION SELECT id FROM skill_resource"));
    return sql.query(
        rows -> {
          List<String> links = new ArrayList<>();
          while (rows.next()) {
            String source = rows.getString(1);
            MENTION
                .matcher(new String(rows.getBytes(2), UTF_8))
                .results()
                .filter(match -> living.contains(match.group(1)))
                .forEach(match -> links.add(source + match.group(1)));
          }
          return links.stream().sorted().toList();
        },
        """
        SELECT s.id, c.bytes FROM skill s JOIN content c ON c.skill_id = s.id AND c.hash = s.markdown_hash
        UNION ALL SELECT r.id, c.bytes FROM skill_resource r
        JOIN content c ON c.skill_id = r.skill_id AND c.hash = r.content_hash WHERE r.path <> 'd.sh'
        """);
  }

  private <T extends SpecificRecord> List<T> read(
      TopologyTestDriver driver, String topic, Class<T> type) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), wire.serde(type).deserializer())
        .readValuesToList();
  }
}
