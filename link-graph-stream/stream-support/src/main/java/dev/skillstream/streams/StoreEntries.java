package dev.skillstream.streams;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** {@link Entries} on a Kafka Streams store. */
public record StoreEntries(KeyValueStore<String, byte[]> store) implements Entries {
  private static final StringSerializer PREFIX = new StringSerializer();

  @Override
  public byte @Nullable [] get(String key) {
    return store.get(key);
  }

  @Override
  public void put(String key, byte @Nullable [] value) {
    store.put(key, value);
  }

  @Override
  public void scan(String prefix, BiPredicate<String, byte[]> visitor) {
    try (KeyValueIterator<String, byte[]> found = store.prefixScan(prefix, PREFIX)) {
      while (found.hasNext()) {
        KeyValue<String, byte[]> entry = found.next();
        if (!visitor.test(entry.key, entry.value)) {
          return;
        }
      }
    }
  }

  /** Some entries under a prefix, starting at the key {@code from}. */
  public List<KeyValue<String, byte[]>> page(String prefix, String from, int size) {
    List<KeyValue<String, byte[]>> page = new ArrayList<>();
    // A prefix ends in a slash, and the next character is the digit 0.
    try (KeyValueIterator<String, byte[]> found =
        store.range(from, prefix.substring(0, prefix.length() - 1) + "0")) {
      while (page.size() < size && found.hasNext()) {
        page.add(found.next());
      }
    }
    return page;
  }
}
