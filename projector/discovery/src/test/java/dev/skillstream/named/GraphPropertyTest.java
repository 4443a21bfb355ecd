package dev.skillstream.named;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skillstream.command.Command;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.event.Event;
import dev.skillstream.graph.EdgeChange;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.GraphEdge;
import dev.skillstream.graph.GraphEntry;
import dev.skillstream.graph.GraphNode;
import dev.skillstream.graphstream.GraphTopology;
import dev.skillstream.index.ProjectedVault;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.projection.EventWriter;
import dev.skillstream.projection.ReferenceWriter;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Moment;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Database;
import dev.skillstream.topologies.FoldedGraph;
import dev.skillstream.topologies.RandomCommands;
import dev.skillstream.topology.LinkGraphTopology;
import dev.skillstream.topology.StreamSetup;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.WholeCommands;
import dev.skillstream.wire.Wire;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random commands go through both topologies, and the graph is held against the tables and their
 * index of names.
 */
class GraphPropertyTest {
  private static final Topics TOPICS = Topics.DEFAULT;

  private final Wire wire = Wire.builtIn();
  private final List<ConsumerRecord<String, byte[]>> log = new ArrayList<>();
  private final FoldedGraph graph = new FoldedGraph();
  @TempDir Path folder;
  private TopologyTestDriver deriving;
  private int starts;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void theStreamAgreesWithTheTablesAcrossRestartsWithinCommands(long seed) throws Exception {
    Random random = new Random(seed);
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    restart("first");
    try (TopologyTestDriver deciding =
            new TopologyTestDriver(LinkGraphTopology.build(StreamSetup.single()), settings);
        Database database = Database.sqlite(folder.resolve("tables.db"))) {
      RandomCommands commands = new RandomCommands(seed, true);
      Map<Moment, Set<String>> past = new LinkedHashMap<>();
      for (int number = -2; number < 300; number++) {
        int same = number;
        Command command =
            number < 0
                ? opening(RandomCommands.VAULTS.get(number + 2))
                : database.read(sql -> commands.next(new Tables(sql), same));
        deciding
            .createInputTopic(TOPICS.commands(), new StringSerializer(), new ByteArraySerializer())
            .pipeInput(command.getVaultId(), wire.encode(command), Instant.now());
        List<Event> events = new ArrayList<>();
        for (KeyValue<String, byte[]> record : read(deciding, TOPICS.events())) {
          if (random.nextInt(200) == 0) {
            restart("first");
          }
          append(record);
          Optional.ofNullable(wire.event(record.value)).ifPresent(events::add);
        }
        int known = graph.changes.size();
        collect();
        database.write(
            sql -> {
              WholeCommands.forEach(
                  events.iterator(), whole -> EventWriter.write(sql, List.of(whole)));
              ReferenceWriter.write(sql, graph.changes.subList(known, graph.changes.size()));
              return true;
            });
        if (number % 10 == 9) {
          assertAgreement(database);
          String vault = RandomCommands.VAULTS.get(0);
          database.read(
              sql -> {
                HistoryQueries history = new HistoryQueries(sql);
                long sequence = history.sequenceOf(vault);
                return past.put(
                    new Moment(history.command(vault, sequence).time(), vault, sequence),
                    pairs(new Tables(sql), vault));
              });
        }
      }
      // Also where a purge has erased the texts since.
      past.forEach(
          (moment, pairs) ->
              assertThat(
                      database.<Set<String>>read(
                          sql -> pairs(new Tables(sql, moment), moment.vaultId())))
                  .isEqualTo(pairs));
      assertThat(
              graph.changes.stream()
                  .flatMap(
                      change ->
                          Stream.concat(change.getAdded().stream(), change.getRemoved().stream()))
                  .filter(edge -> edge.getBasis().equals("named"))
                  .map(EdgeChange::getCause))
          .contains(
              "text_changed",
              "source_deleted",
              "target_created",
              "target_renamed",
              "target_deleted");

      int changes = graph.changes.size();
      graph.entries.clear();
      restart("the graph topic is new");
      IntStream.range(0, 10).forEach(step -> deriving.advanceWallClockTime(Duration.ofSeconds(1)));
      collect();
      assertThat(graph.changes).hasSize(changes);
      assertAgreement(database);
    } finally {
      deriving.close();
    }
  }

  /**
   * Other rules find other names in the same text. Here the text changes in the log, to the same
   * effect.
   */
  @Test
  void whatNewRulesFindIsAChangeWithACauseOfItsOwn() {
    String vault = RandomCommands.VAULTS.get(0);
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    restart("old rules");
    try (TopologyTestDriver deciding =
        new TopologyTestDriver(LinkGraphTopology.build(StreamSetup.single()), settings)) {
      List<Object> skills =
          Stream.of("api", "auth", "logs")
              .<Object>map(
                  slug ->
                      SkillCreated.newBuilder()
                          .setSlug(slug)
                          .setName(slug)
                          .setDescription("d")
                          .setMarkdown(slug.equals("api") ? "Use the `auth` skill." : "")
                          .build())
              .toList();
      for (Command command :
          List.of(
              opening(vault),
              new Command("c", vault, RandomCommands.OWNER, skills, false, false, null, null))) {
        deciding
            .createInputTopic(TOPICS.commands(), new StringSerializer(), new ByteArraySerializer())
            .pipeInput(vault, wire.encode(command));
      }
      read(deciding, TOPICS.events()).forEach(this::append);
      log.replaceAll(
          record ->
              new ConsumerRecord<>(
                  record.topic(),
                  0,
                  record.offset(),
                  record.key(),
                  new String(record.value(), StandardCharsets.ISO_8859_1)
                      .replace("`auth`", "`logs`")
                      .getBytes(StandardCharsets.ISO_8859_1)));
      restart("new rules");
      deriving.advanceWallClockTime(Duration.ofSeconds(1));
      collect();
      assertThat(graph.story(vault))
          .containsExactly(
              "+ api auth named text_changed",
              "- api auth named rules_changed",
              "+ api logs named rules_changed");
      assertThat(graph.changes)
          .extracting(GraphChange::getCause, GraphChange::getSequence, GraphChange::getIndex)
          .containsExactly(tuple("command", 2L, 0), tuple("rules_changed", 2L, 1));
      assertThat(graph.present()).isEqualTo(graph.folded);
    } finally {
      deriving.close();
    }
  }

  /** The vault's head is refreshed too, so 50 skills are one key more than a transaction takes. */
  @ParameterizedTest
  @ValueSource(ints = {49, 50, 500})
  void aNewGraphTopicGetsEverySkillThoughTheRefreshTakesSeveralTransactions(int count) {
    String vault = RandomCommands.VAULTS.get(0);
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    List<Object> skills =
        IntStream.range(0, count)
            .<Object>mapToObj(n -> ProjectedVault.skill("s" + n, "s" + n, ""))
            .toList();
    restart("first");
    try (TopologyTestDriver deciding =
        new TopologyTestDriver(LinkGraphTopology.build(StreamSetup.single()), settings)) {
      TestInputTopic<String, byte[]> commands =
          deciding.createInputTopic(
              TOPICS.commands(), new StringSerializer(), new ByteArraySerializer());
      commands.pipeInput(vault, wire.encode(opening(vault)));
      commands.pipeInput(
          vault,
          wire.encode(
              new Command("c", vault, RandomCommands.OWNER, skills, false, false, null, null)));
      read(deciding, TOPICS.events()).forEach(this::append);
      restart("the graph topic is new");
      Set<String> keys = Set.copyOf(graph.entries.keySet());
      graph.entries.clear();

      IntStream.rangeClosed(0, count / 50)
          .forEach(step -> deriving.advanceWallClockTime(Duration.ofSeconds(1)));
      collect();

      assertThat(graph.entries.keySet()).hasSize(count + 1).isEqualTo(keys);
    } finally {
      deriving.close();
    }
  }

  private static Command opening(String vault) {
    return new Command(
        "open",
        vault,
        RandomCommands.OWNER,
        List.of(new VaultForwarded("v", "V", VaultType.ENTERPRISE, null, RandomCommands.OWNER)),
        false,
        false,
        null,
        Reserved.DIRECTORY);
  }

  private static Set<String> pairs(Tables tables, String vault) {
    return new NamedQueries(tables)
        .in(vault, NamedQueries.After.START, 100_000).stream()
            .map(
                one ->
                    one.sourceSlug()
                        + "/"
                        + one.sourcePath()
                        + ":"
                        + one.line()
                        + " "
                        + one.targetSlug())
            .collect(Collectors.toSet());
  }

  private void assertAgreement(Database database) {
    NameIndex.fill(database);
    assertThat(graph.present()).isEqualTo(graph.folded);
    List<String> derived = new ArrayList<>();
    for (GraphEntry entry : graph.entries.values()) {
      GraphEdge edge = entry.getEdge();
      GraphNode node = entry.getNode();
      if (node != null) {
        derived.add(
            node.getId()
                + node.getSlug()
                + (node.getPath() == null ? node.getVersion() : node.getPath()));
      } else if (entry.getDangling() != null) {
        entry
            .getDangling()
            .getLines()
            .forEach(
                line ->
                    derived.add(
                        entry.getDangling().getSourceSkillId()
                            + entry.getDangling().getName()
                            + ":"
                            + line));
      } else if (edge != null && edge.getBasis().equals("named")) {
        IntStream.range(0, edge.getCount())
            .forEach(
                i ->
                    derived.add(
                        edge.getSource()
                            + edge.getTargetSkillId()
                            + edge.getForms().get(i)
                            + edge.getLines().get(i)));
      } else if (edge != null) {
        assertThat(edge.getLines())
            .hasSize(edge.getBasis().equals("mention") ? edge.getCount() : 0);
        derived.addAll(
            Collections.nCopies(
                edge.getCount(), edge.getSource() + edge.getTarget() + edge.getKind()));
      }
    }
    assertThat(derived.stream().sorted().toList())
        .isEqualTo(
            database.read(
                sql ->
                    sql.list(
                        String.class,
                        """
                        SELECT id || slug || version FROM skill
                        UNION ALL SELECT r.id || s.slug || r.path FROM skill_resource r JOIN skill s ON s.id = r.skill_id
                        UNION ALL SELECT source_skill_id || name || ':' || line FROM dangling_name
                        UNION ALL SELECT source_id || target_skill_id || form || line FROM named_reference
                        UNION ALL SELECT source_id || target_id || kind FROM skill_link
                        ORDER BY 1
                        """)));
  }

  private void append(KeyValue<String, byte[]> record) {
    log.add(new ConsumerRecord<>(TOPICS.events(), 0, log.size(), record.key, record.value));
    deriving
        .createInputTopic(TOPICS.events(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(record.key, record.value);
  }

  private void collect() {
    read(deriving, TOPICS.graph())
        .forEach(
            record ->
                graph.put(
                    record.key,
                    record.value == null ? null : wire.decode(record.value, GraphEntry.class)));
    read(deriving, TOPICS.graphChanges())
        .forEach(record -> graph.add(wire.decode(record.value, GraphChange.class)));
  }

  /** Starts a processor that has the last one's store, and nothing of its memory. */
  private void restart(String revision) {
    Map<String, byte[]> stored = new HashMap<>();
    if (deriving != null) {
      collect();
      try (KeyValueIterator<String, byte[]> all =
          deriving.<String, byte[]>getKeyValueStore("graph").all()) {
        all.forEachRemaining(entry -> stored.put(entry.key, entry.value));
      }
      deriving.close();
    }
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.resolve("graph-" + starts++).toString());
    deriving =
        new TopologyTestDriver(
            new GraphTopology(
                    TOPICS,
                    wire,
                    partition ->
                        offset -> log.subList((int) offset, Math.min(log.size(), (int) offset + 3)),
                    new RecentScans(),
                    revision)
                .build(),
            settings);

    // The driver counts offsets from 0, so it is given the whole log, as a group that lost its
    // offsets is.

    TestInputTopic<String, byte[]> events =
        deriving.createInputTopic(
            TOPICS.events(), new StringSerializer(), new ByteArraySerializer());
    stored.forEach(deriving.<String, byte[]>getKeyValueStore("graph")::put);
    log.forEach(record -> events.pipeInput(record.key(), record.value()));
  }

  private static List<KeyValue<String, byte[]>> read(TopologyTestDriver driver, String topic) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readKeyValuesToList();
  }
}
