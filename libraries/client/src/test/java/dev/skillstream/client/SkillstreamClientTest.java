package dev.skillstream.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.command.ChangesSentAhead;
import dev.skillstream.command.Chunk;
import dev.skillstream.command.Command;
import dev.skillstream.command.OutcomeAsked;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Status;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.NetworkException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class SkillstreamClientTest {
  private static final String VAULT = Ids.derive("vault");
  private static final TopicPartition OUTCOMES = new TopicPartition(Topics.DEFAULT.outcomes(), 0);
  private static final Wire WIRE = Wire.builtIn();

  private final BlockingQueue<SpecificRecord> sent = new LinkedBlockingQueue<>();
  private final Semaphore arrived = new Semaphore(0);
  private long offset;

  /** A send stays open until the test completes or fails it. */
  private final MockProducer<String, byte[]> producer =
      new MockProducer<>(false, null, new StringSerializer(), new ByteArraySerializer()) {
        @Override
        public synchronized Future<RecordMetadata> send(
            ProducerRecord<String, byte[]> record, Callback callback) {
          sent.add(WIRE.decodeUntrusted(record.value()));
          return super.send(record, callback);
        }

        @Override
        public synchronized void flush() {}
      };

  /** Like a real consumer, it blocks until it has records or is woken. */
  private final MockConsumer<String, byte[]> consumer =
      new MockConsumer<>("earliest") {
        @Override
        @SuppressWarnings(
            "UnsynchronizedOverridesSynchronized") // It must not wait with the lock held.
        public ConsumerRecords<String, byte[]> poll(Duration timeout) {
          arrived.acquireUninterruptibly();
          return super.poll(timeout);
        }

        @Override
        public synchronized void wakeup() {
          super.wakeup();
          arrived.release();
        }
      };

  @Test
  void aCommandGetsTheOutcomeOfItsOwnVaultAndId() throws Exception {
    try (SkillstreamClient client = client()) {
      CompletableFuture<Outcome> outcome = client.submit(create("text"));
      answer(Ids.derive("another vault"), "first");
      answer(VAULT, "another command");

      Outcome given = answer(VAULT, "first");
      assertThat(outcome.get()).isEqualTo(given);
    }
  }

  @Test
  void aRetriableFailureSendsTheSameCommandAgain() throws Exception {
    try (SkillstreamClient client = client()) {
      CompletableFuture<Outcome> outcome = client.submit(create("text"));
      SpecificRecord first = sent.take();
      producer.errorNext(new NetworkException());

      assertThat(sent.take()).isEqualTo(first);
      Outcome given = answer(VAULT, "first");
      assertThat(outcome.get()).isEqualTo(given);
    }
  }

  @Test
  void anyOtherFailureLeavesTheOutcomeUnknown() {
    try (SkillstreamClient client = client()) {
      CompletableFuture<Outcome> outcome = client.submit(create("text"));
      RuntimeException refusal = new TopicAuthorizationException("no");
      producer.errorNext(refusal);

      assertThatThrownBy(() -> outcome.getNow(null))
          .cause()
          .isInstanceOf(OutcomeUnknownException.class)
          .cause()
          .isSameAs(refusal);
    }
  }

  @Test
  void aCommandDoesNotOvertakeALostChunk() throws Exception {
    try (SkillstreamClient client = client()) {
      Future<?> submitting = submitInBackground(client, create(new byte[] {(byte) 0xff}));
      SpecificRecord chunk = sent.take();
      producer.errorNext(new NetworkException());
      submitting.get();

      assertThat(sent.take()).isInstanceOf(Chunk.class).isEqualTo(chunk);
      producer.completeNext();
      assertThat(sent.take()).isInstanceOf(Command.class);
    }
  }

  @Test
  void changesThatOutgrowARecordAreSentAhead() throws Exception {
    CommandBuilder large = create("text").requestHash("hash");
    large.add(new SkillDeleted("x".repeat(Limits.RECORD_SIZE), null));
    try (SkillstreamClient client = client()) {
      Future<?> submitting = submitInBackground(client, large);
      List<ByteBuffer> pieces = new ArrayList<>();
      SpecificRecord record = sent.take();
      for (; record instanceof Chunk chunk; record = sent.take()) {
        pieces.add(chunk.getData());
        producer.completeNext();
      }
      submitting.get();

      byte[] ahead = Contents.join(pieces);
      assertThat(WIRE.decode(ahead, Command.class)).isEqualTo(large.command());
      assertThat(record)
          .isEqualTo(
              new Command(
                  "first",
                  VAULT,
                  "ann",
                  List.of(new ChangesSentAhead(Contents.refOf(ahead))),
                  false,
                  false,
                  "hash",
                  null));
    }
  }

  @Test
  void aCommandThatGetsNoOutcomeInTimeFailsWithItsId() {
    try (SkillstreamClient client = client(Duration.ofMillis(1))) {
      assertThatThrownBy(client.submit(create("text"))::get)
          .cause()
          .isInstanceOfSatisfying(
              OutcomeUnknownException.class,
              unknown -> assertThat(unknown.commandId()).isEqualTo("first"));
    }
  }

  @Test
  void closingFailsTheCommandsThatStillWait() {
    CompletableFuture<Outcome> outcome;
    try (SkillstreamClient client = client()) {
      outcome = client.submit(create("text"));
    }

    assertThatThrownBy(() -> outcome.getNow(null))
        .hasCauseInstanceOf(OutcomeUnknownException.class);
  }

  @Test
  void recallGivesTheOutcomeThatTheVaultRepeatsBeforeItsAnswer() throws Exception {
    try (SkillstreamClient client = client()) {
      CompletableFuture<Optional<Outcome>> recalled = client.recall(VAULT, "ann", "earlier");
      Command question = (Command) sent.take();
      Outcome earlier = answer(VAULT, "earlier");
      answer(VAULT, question.getCommandId());

      assertThat(question.getChanges()).containsExactly(new OutcomeAsked("earlier"));
      assertThat(recalled.get()).contains(earlier);
    }
  }

  @Test
  void recallIsEmptyIfTheVaultOnlyAnswers() throws Exception {
    try (SkillstreamClient client = client()) {
      CompletableFuture<Optional<Outcome>> recalled = client.recall(VAULT, "ann", "earlier");
      answer(VAULT, ((Command) sent.take()).getCommandId());

      assertThat(recalled.get()).isEmpty();
    }
  }

  @Test
  void aRecordThatIsNoOutcomeIsSkipped() throws Exception {
    try (SkillstreamClient client = client()) {
      CompletableFuture<Outcome> outcome = client.submit(create("text"));
      deliver(new byte[] {1, 2, 3});

      Outcome given = answer(VAULT, "first");
      assertThat(outcome.get()).isEqualTo(given);
    }
  }

  private SkillstreamClient client() {
    return client(Duration.ofMinutes(1));
  }

  private SkillstreamClient client(Duration timeout) {
    consumer.assign(List.of(OUTCOMES));
    consumer.seek(OUTCOMES, 0);
    return new SkillstreamClient(
        new Cluster(Map.of(), Topics.DEFAULT, WIRE),
        timeout,
        producer,
        () -> new OutcomeListener(WIRE, consumer));
  }

  /** A command with chunks holds its caller until they are stored. */
  private static Future<?> submitInBackground(SkillstreamClient client, CommandBuilder command) {
    return CompletableFuture.supplyAsync(
        () -> List.of(client.submit(command)), task -> new Thread(task).start());
  }

  private static CommandBuilder create(Object markdown) {
    return new CommandBuilder(VAULT, "ann")
        .id("first")
        .add(new SkillCreated("api", "api", "d", markdown, "{}", null, "{}", null, null, null));
  }

  private Outcome answer(String vaultId, String commandId) {
    Outcome outcome =
        new Outcome(
            commandId,
            vaultId,
            "ann",
            Status.ACCEPTED,
            Instant.EPOCH,
            offset,
            true,
            List.of(),
            null,
            List.of(),
            0,
            List.of(),
            0,
            List.of(),
            0,
            null,
            null);
    deliver(WIRE.encode(outcome));
    return outcome;
  }

  private void deliver(byte[] value) {
    consumer.addRecord(new ConsumerRecord<>(OUTCOMES.topic(), 0, offset++, "key", value));
    arrived.release();
  }
}
