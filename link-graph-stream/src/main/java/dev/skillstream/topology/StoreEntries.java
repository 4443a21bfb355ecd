package dev.skillstream.topology;

import dev.skillstream.state.Entries;
import java.util.function.BiPredicate;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** {@link Entries} on a Kafka Streams store. */
record StoreEntries(KeyValueStore<String, byte[]> store) implements Entries {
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
}
