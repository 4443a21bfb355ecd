package dev.skillstream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.Chunk;
import dev.skillstream.command.Command;
import dev.skillstream.command.OutcomeAsked;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.event.Event;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.outcome.DeadLetter;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Status;
import dev.skillstream.state.EventApplier;
import dev.skillstream.state.StateCodec;
import dev.skillstream.streams.Entries;
import dev.skillstream.streams.StoreEntries;
import dev.skillstream.value.ContentRef;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class TopologyTest {
  private static final String VAULT = Ids.derive("vault");
  private static final String OWNER = Ids.derive("owner");
  private static final Topics TOPICS = Topics.DEFAULT;

  private final Wire wire = Wire.builtIn();
  private TopologyTestDriver driver;

  @TempDir Path folder;

  @BeforeEach
  void openVault() {
    start(StreamSetup.single());
  }

  private void restartWith(Set<String> setAside, Transactions transactions) {
    driver.close();
    start(
        new StreamSetup(
            TOPICS, wire, 1, "", setAside, transactions, () -> {}, new StreamObserver() {}));
  }

  private void start(StreamSetup setup) {
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    driver = new TopologyTestDriver(LinkGraphTopology.build(setup), settings);
    send(
        VAULT,
        wire.encode(
            new Command(
                "open",
                VAULT,
                OWNER,
                List.of(new VaultForwarded("team", "Team", VaultType.ENTERPRISE, null, OWNER)),
                false,
                false,
                null,
                Reserved.DIRECTORY)));
    read(TOPICS.outcomes(), Outcome.class);
    read(TOPICS.events(), Event.class);
  }

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void aRepeatedCommandGetsItsFirstOutcomeForAWeekAndChangesNothing() {
    Outcome first = submit(create("one", "text"));
    read(TOPICS.events(), Event.class);
    driver.advanceWallClockTime(Duration.ofDays(7));
    assertThat(submit(create("one", "other text"))).isEqualTo(first);
    assertThat(read(TOPICS.events(), Event.class)).isEmpty();
  }

  @Test
  void everyKindOfOutcomeIsRepeatedWhole() {
    Command hashed = create("hashed", "[[resource:new:SKILL.md]]");
    hashed.setRequestHash("abc");
    Outcome created = submit(hashed);
    String id = created.getIds().get(0);
    Outcome mentioning = submit(create("mentioning", "[[skill:" + id + "]]"));
    Command delete = create("delete", "");
    delete.setChanges(List.of(SkillDeleted.newBuilder().setSkillId(id).build()));
    Outcome breaking = submit(delete);
    Outcome rejected = submit(create("rejected", "[[skill:" + id + "]]"));
    assertThat(breaking.getBrokenCount()).isEqualTo(1);
    assertThat(rejected.getStatus()).isEqualTo(Status.REJECTED);

    for (Outcome first : List.of(created, mentioning, breaking, rejected)) {
      assertThat(submit(create(first.getCommandId(), ""))).isEqualTo(first);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {501, 5_001})
  void afterAnUpgradeEachUserIsCopiedOnceInCommandsOfFiveHundred(int users) {
    EventApplier applier =
        new EventApplier(
            new StateCodec(), new StoreEntries(driver.getKeyValueStore(LinkGraphTopology.STORE)));
    for (int n = 0; n < users; n++) {
      UserRegistered user =
          new UserRegistered(Ids.derive("u" + n), "u" + n, n + "@example.com", false, VAULT);
      applier.apply(
          new Event(Reserved.DIRECTORY, n + 1L, "c" + n, OWNER, Instant.EPOCH, 0, true, user));
    }

    driver.advanceWallClockTime(Duration.ofSeconds(1));

    List<Command> copies = read(TOPICS.commands(), Command.class);
    assertThat(copies).hasSize(users / 500 + 1);
    assertThat(copies.stream().flatMap(command -> command.getChanges().stream()).distinct().count())
        .isEqualTo(users);
  }

  @Test
  void outcomesOfFormat1AreRepeatedAndThenSweptAwayHoweverMany() {
    Entries entries = new StoreEntries(driver.getKeyValueStore(LinkGraphTopology.STORE));
    Outcome old = submit(create("one", ""));
    StateCodec codec = new StateCodec();
    for (int n = 0; n < 4_500; n++) {
      old.setCommandId("old" + n);
      entries.put("outcome/" + VAULT + "/old" + n, codec.encode(old));
      entries.put("by-time/0000000000000000/" + VAULT + "/old" + n, new byte[1]);
    }
    assertThat(submit(create(old.getCommandId(), ""))).isEqualTo(old);

    driver.advanceWallClockTime(Duration.ofDays(7));
    submit(create("recent", ""));
    for (int sweep = 0; sweep < 4; sweep++) {
      driver.advanceWallClockTime(Duration.ofHours(25));
    }
    List<String> left = new ArrayList<>();
    entries.scan("outcome/", (key, value) -> left.add(key));
    entries.scan("by-time/", (key, value) -> left.add(key));
    assertThat(left).containsExactly("outcome/" + VAULT + "/recent");
  }

  @Test
  void aDryRunGivesItsDeltasAndStoresNothing() {
    Command command = create("one", "[[resource:new:SKILL.md]]");
    command.setDryRun(true);
    assertThat(submit(command).getDeltas()).hasSize(1);
    assertThat(read(TOPICS.events(), Event.class)).isEmpty();
    assertThat(submit(create("one", "")).getSequence()).isEqualTo(2);
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(
      strings = {
        "",
        "7b226e6f74223a226176726f227d",
        "00000000010263",
        "0000000001feffffff07",
        "00000003e700"
      })
  void aValueThatIsNoCommandIsADeadLetterAndTheStreamGoesOn(String hex) {
    send(VAULT, hex == null ? null : HexFormat.of().parseHex(hex));
    assertThat(read(TOPICS.deadLetters(), DeadLetter.class))
        .singleElement()
        .satisfies(letter -> assertThat(letter.getReason()).isNotBlank());
    assertThat(submit(create("next", "")).getStatus()).isEqualTo(Status.ACCEPTED);
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(strings = {"", "not-the-vault"})
  void aKeyThatIsNotTheVaultIdIsRejectedAndTheIdStaysUsable(String key) {
    send(key, wire.encode(create("one", "")));
    assertThat(read(TOPICS.outcomes(), Outcome.class).get(0).getProblems().get(0).getMessage())
        .contains("key");
    assertThat(submit(create("one", "")).getStatus()).isEqualTo(Status.ACCEPTED);
  }

  @ParameterizedTest
  @CsvSource({"whole,''", "missing,are missing", "damaged,do not match"})
  void chunksMustAllBeThereAndMatchTheirHash(String fate, String complaint) {
    byte[] content = "text ".repeat(100_000).getBytes(UTF_8);
    ContentRef ref = Contents.refOf(content);
    content[0] += fate.equals("damaged") ? 1 : 0;
    List<ByteBuffer> pieces = Contents.split(content);
    for (int index = fate.equals("missing") ? 1 : 0; index < pieces.size(); index++) {
      send(
          VAULT,
          wire.encode(
              new Chunk("one", VAULT, ref.getHash(), index, pieces.size(), pieces.get(index))));
    }
    Outcome outcome = submit(create("one", ref));
    assertThat(outcome.getStatus())
        .isEqualTo(fate.equals("whole") ? Status.ACCEPTED : Status.REJECTED);
    assertThat(outcome.getProblems().toString()).contains(complaint);
  }

  @Test
  void chunksThatNoCommandClaimsAreDroppedWithADeadLetter() {
    send(
        VAULT,
        wire.encode(new Chunk("never", VAULT, "0".repeat(64), 0, 1, ByteBuffer.allocate(1))));
    driver.advanceWallClockTime(Duration.ofMinutes(62));
    assertThat(read(TOPICS.deadLetters(), DeadLetter.class))
        .singleElement()
        .satisfies(letter -> assertThat(letter.getReason()).contains("never came"));
  }

  @Test
  void commandsThatFindTheirTransactionFullAreDecidedInLaterOnesInOrder() {
    Transactions transactions = new Transactions(Duration.ZERO, InstantSource.system());
    restartWith(Set.of(), transactions);
    List<String> ids = List.of("one", "two", "three");
    ids.forEach(id -> send(VAULT, wire.encode(create(id, ""))));
    assertThat(read(TOPICS.outcomes(), Outcome.class)).isEmpty();
    for (String id : ids) {
      transactions.committed();
      driver.advanceWallClockTime(Duration.ofMillis(2));
      assertThat(read(TOPICS.outcomes(), Outcome.class))
          .extracting(Outcome::getCommandId)
          .containsExactly(id);
    }
  }

  @Test
  void aRecordThatIsSetAsideIsRejectedAndSoAreItsRetries() {
    restartWith(Set.of("0@1"), StreamSetup.single().transactions());
    assertThat(List.of(submit(create("bad", "")), submit(create("bad", ""))))
        .allSatisfy(
            outcome ->
                assertThat(outcome.getProblems().toString()).contains("set this record aside"));
    assertThat(read(TOPICS.deadLetters(), DeadLetter.class))
        .extracting(DeadLetter::getOffset)
        .containsExactly(1L);
    assertThat(submit(create("next", "")).getStatus()).isEqualTo(Status.ACCEPTED);
  }

  @Test
  void anOutcomeIsRepeatedOnlyToItsActor() {
    Outcome first = submit(create("one", ""));
    for (String actor : List.of(OWNER, "stranger")) {
      send(
          VAULT,
          wire.encode(
              new Command(
                  "ask", VAULT, actor, List.of(new OutcomeAsked("one")), true, false, null, null)));
      assertThat(read(TOPICS.outcomes(), Outcome.class).contains(first))
          .isEqualTo(actor.equals(OWNER));
    }
  }

  @Test
  void recordsThatWereReadBeforeOutcomesWereForgottenAreNotReadAgain() {
    Entries entries = new StoreEntries(driver.getKeyValueStore(LinkGraphTopology.STORE));
    submit(create("one", ""));
    driver.advanceWallClockTime(Duration.ofDays(9));
    assertThat(new ReadMark(entries, "").advanceTo(1)).isFalse();
    assertThat(new ReadMark(entries, "").advanceTo(2)).isTrue();
    assertThat(new ReadMark(entries, "a new topic").advanceTo(0)).isTrue();
  }

  private static Command create(String id, Object markdown) {
    return new Command(
        id,
        VAULT,
        OWNER,
        List.of(
            SkillCreated.newBuilder()
                .setSlug(id)
                .setName(id)
                .setDescription(id)
                .setMarkdown(markdown)
                .build()),
        false,
        false,
        null,
        null);
  }

  private Outcome submit(Command command) {
    send(VAULT, wire.encode(command));
    return read(TOPICS.outcomes(), Outcome.class).get(0);
  }

  private void send(String key, byte[] value) {
    driver
        .createInputTopic(TOPICS.commands(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(key, value);
  }

  private <T extends SpecificRecord> List<T> read(String topic, Class<T> type) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), wire.serde(type).deserializer())
        .readValuesToList();
  }
}
