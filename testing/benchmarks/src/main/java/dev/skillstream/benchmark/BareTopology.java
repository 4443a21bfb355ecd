package dev.skillstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.streams.StreamTuning;
import dev.skillstream.topology.CommitPace;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * Kafka's floor: a record in, one store write, the record and a receipt out, exactly once, with the
 * product's own settings and on the product's own broker.
 */
final class BareTopology implements AutoCloseable {
  private final KafkaStreams streams;
  private final KafkaProducer<String, byte[]> producer;
  private final Map<Long, CompletableFuture<Long>> waiting = new ConcurrentHashMap<>();
  private final AtomicLong numbers = new AtomicLong();
  private volatile boolean closed;

  BareTopology(Cluster cluster, Path folder) throws ExecutionException, InterruptedException {
    try (Admin admin = cluster.admin()) {
      admin
          .createTopics(
              Stream.of("bare.in", "bare.out", "bare.receipts")
                  .map(name -> new NewTopic(name, 4, (short) 1))
                  .toList())
          .all()
          .get();
    }
    Topology topology =
        new Topology()
            .addSource("in", new StringDeserializer(), new ByteArrayDeserializer(), "bare.in")
            .addProcessor("pass", PassThrough::new, "in")
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    Stores.persistentKeyValueStore("store"), Serdes.Bytes(), Serdes.String()),
                "pass")
            .addSink("out", "bare.out", new StringSerializer(), new ByteArraySerializer(), "pass")
            .addSink(
                "receipts",
                "bare.receipts",
                new StringSerializer(),
                new ByteArraySerializer(),
                "pass");
    Properties settings = new Properties();
    settings.putAll(cluster.with(StreamTuning.settings()));
    settings.putAll(
        Map.of(
            "application.id",
            "bare",
            "processing.guarantee",
            StreamsConfig.EXACTLY_ONCE_V2,
            "state.dir",
            folder.toString()));
    streams = new KafkaStreams(topology, settings, CommitPace.clients(() -> {}, () -> {}));
    streams.start();
    producer = cluster.producer(Map.of("linger.ms", 5, "batch.size", 256 * Limits.KIB));
    new Thread(
            () -> {
              try (KafkaConsumer<String, byte[]> consumer = cluster.consumer(Map.of())) {
                consumer.assign(Cluster.partitionsOf("bare.receipts", consumer));
                while (!closed) {
                  consumer
                      .poll(Duration.ofMillis(200))
                      .forEach(
                          receipt ->
                              requireNonNull(
                                      waiting.remove(ByteBuffer.wrap(receipt.value()).getLong()))
                                  .complete(receipt.offset()));
                }
              }
            },
            "receipts")
        .start();
  }

  private static final class PassThrough
      extends ContextualProcessor<String, byte[], String, byte[]> {
    @Override
    public void process(Record<String, byte[]> record) {
      byte[] number = Arrays.copyOf(record.value(), Long.BYTES);
      context()
          .<KeyValueStore<org.apache.kafka.common.utils.Bytes, String>>getStateStore("store")
          .put(org.apache.kafka.common.utils.Bytes.wrap(number), record.key());
      context().forward(record, "out");
      context().forward(record.withValue(number), "receipts");
      CommitPace.processed(context());
    }
  }

  /** All records have one key, as all commands of one vault have. */
  @SuppressWarnings("FutureReturnValueIgnored") // The receipt is what counts.
  CompletableFuture<Long> send(String text) {
    long number = numbers.incrementAndGet();
    CompletableFuture<Long> receipt = new CompletableFuture<>();
    waiting.put(number, receipt);
    producer.send(
        new ProducerRecord<>(
            "bare.in", "vault", ByteBuffer.wrap(text.getBytes(UTF_8)).putLong(number).array()));
    if (waiting.size() == 1) {
      producer.flush();
    }
    return receipt;
  }

  @Override
  public void close() {
    closed = true;
    producer.close();
    streams.close();
  }
}
