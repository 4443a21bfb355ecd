package dev.skillstream.wire;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * How to reach one store on Kafka.
 *
 * @param properties client settings such as {@code bootstrap.servers}, SASL and TLS
 */
public record Cluster(Map<String, String> properties, Topics topics, Wire wire) {
  /** A store with the default topic names and the built-in registry. */
  public static Cluster at(String bootstrapServers) {
    return new Cluster(
        Map.of("bootstrap.servers", bootstrapServers), Topics.DEFAULT, Wire.builtIn());
  }

  /**
   * A store with the default topic names, whose schemas are {@linkplain Wire#fetchingFrom fetched}.
   */
  public static Cluster at(String bootstrapServers, String registryUrl) {
    return new Cluster(
        Map.of("bootstrap.servers", bootstrapServers),
        Topics.DEFAULT,
        Wire.fetchingFrom(registryUrl));
  }

  /** A consumer that sees only committed records and commits no offsets of its own accord. */
  public KafkaConsumer<String, byte[]> consumer(Map<String, ?> settings) {
    Map<String, Object> all = with(settings);
    all.put("isolation.level", "read_committed");
    all.put("enable.auto.commit", false);
    all.put("allow.auto.create.topics", false);
    all.putIfAbsent("auto.offset.reset", "earliest");
    return new KafkaConsumer<>(all, new StringDeserializer(), new ByteArrayDeserializer());
  }

  public KafkaProducer<String, byte[]> producer(Map<String, ?> settings) {
    return new KafkaProducer<>(with(settings), new StringSerializer(), new ByteArraySerializer());
  }

  public Admin admin() {
    return Admin.create(with(Map.of()));
  }

  /** The given defaults, overridden by this cluster's own properties. */
  public Map<String, Object> with(Map<String, ?> defaults) {
    Map<String, Object> all = new HashMap<>(defaults);
    all.putIfAbsent("enable.metrics.push", false);
    all.putAll(properties);
    return all;
  }

  public static List<TopicPartition> partitionsOf(String topic, KafkaConsumer<?, ?> consumer) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .sorted(Comparator.comparingInt(TopicPartition::partition))
            .toList();
    if (partitions.isEmpty()) {
      throw new UnknownTopicOrPartitionException(
          "Topic " + topic + " does not exist; check the prefix, or start a server first");
    }
    return partitions;
  }
}
