package dev.skillstream.server;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.management.Attribute;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;

/**
 * The metrics of this process's Kafka clients and Streams, in Prometheus's text format. They are
 * read from JMX at each scrape, so clients that come and go, as after a stream's failure, need no
 * binding.
 */
final class KafkaMetrics {
  private static final List<String> GROUPS =
      List.of(
          "kafka.consumer:type=consumer-metrics",
          "kafka.consumer:type=consumer-fetch-manager-metrics",
          "kafka.consumer:type=consumer-coordinator-metrics",
          "kafka.producer:type=producer-metrics",
          "kafka.streams:type=stream-metrics",
          "kafka.streams:type=stream-thread-metrics");

  private KafkaMetrics() {}

  static String text() {
    Map<String, List<String>> lines = new TreeMap<>();
    for (String group : GROUPS) {
      String prefix =
          "kafka_" + group.substring(group.indexOf('=') + 1).replace("-metrics", "") + "_";
      forEach(
          group,
          (bean, value) -> {
            String name = (prefix + value.getName()).replaceAll("\\W", "_");
            lines
                .computeIfAbsent(name, same -> new ArrayList<>())
                .add(
                    name + labelsOf(bean) + " " + ((Number) value.getValue()).doubleValue() + "\n");
          });
    }
    return lines.entrySet().stream()
        .map(
            metric ->
                "# TYPE "
                    + metric.getKey()
                    + (metric.getKey().endsWith("_total") ? " counter\n" : " gauge\n")
                    + String.join("", metric.getValue()))
        .collect(Collectors.joining());
  }

  /**
   * The records of a topic that the consumers of one Streams application have not fetched yet, as
   * of their last fetch.
   */
  static double lag(String applicationId, String topic) {
    double[] sum = {0};
    forEach(
        "kafka.consumer:type=consumer-fetch-manager-metrics",
        (bean, value) -> {
          if (value.getName().equals("records-lag")
              && String.valueOf(bean.getKeyProperty("client-id")).startsWith(applicationId)
              && topic.equals(bean.getKeyProperty("topic"))) {
            sum[0] += ((Number) value.getValue()).doubleValue();
          }
        });
    return sum[0];
  }

  private static void forEach(String group, BiConsumer<ObjectName, Attribute> visitor) {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    try {
      for (ObjectName bean : new TreeSet<>(beans.queryNames(new ObjectName(group + ",*"), null))) {
        valuesOf(beans, bean).stream()
            .filter(
                value ->
                    value.getValue() instanceof Number number
                        && Double.isFinite(number.doubleValue()))
            .forEach(value -> visitor.accept(bean, value));
      }
    } catch (MalformedObjectNameException e) {
      throw new IllegalStateException(e);
    }
  }

  private static List<Attribute> valuesOf(MBeanServer beans, ObjectName bean) {
    try {
      return beans
          .getAttributes(
              bean,
              Stream.of(beans.getMBeanInfo(bean).getAttributes())
                  .map(MBeanAttributeInfo::getName)
                  .toArray(String[]::new))
          .asList();
    } catch (JMException closedMeanwhile) {
      return List.of();
    }
  }

  private static String labelsOf(ObjectName bean) {
    return new TreeMap<>(bean.getKeyPropertyList())
        .entrySet().stream()
            .filter(label -> !label.getKey().equals("type"))
            .map(
                label ->
                    label.getKey().replace('-', '_')
                        + "=\""
                        + label.getValue().replaceAll("[\"\\\\\\n]", "")
                        + "\"")
            .collect(Collectors.joining(",", "{", "}"));
  }
}
