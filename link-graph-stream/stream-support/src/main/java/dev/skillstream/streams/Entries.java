package dev.skillstream.streams;

import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A sorted key-value store, as much of one as deciding needs. */
public interface Entries {
  byte @Nullable [] get(String key);

  /** Null deletes the entry. */
  void put(String key, byte @Nullable [] value);

  /** Visits the entries under a prefix in key order, until the visitor returns false. */
  void scan(String prefix, BiPredicate<String, byte[]> visitor);
}
