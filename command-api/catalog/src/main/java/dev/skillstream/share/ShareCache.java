package dev.skillstream.share;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skillstream.message.Bundle;
import dev.skillstream.wire.Limits;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * What each share link served when it was last opened, so that a request need not scan its skills.
 */
final class ShareCache {
  private static final int MAX_SIZE = 32 * Limits.MIB;

  private final AsyncCache<Key, Contents> links =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .expireAfterAccess(Duration.ofMinutes(10))
          .maximumWeight(MAX_SIZE)
          .<Key, Contents>weigher(
              (key, contents) ->
                  contents.bundle.skills().stream()
                          .mapToInt(
                              skill ->
                                  600
                                      + 2 * skill.description().length()
                                      + 300 * (skill.needs().size() + skill.names().size()))
                          .sum()
                      + 600)
          .buildAsync();

  /** {@code stamp} changes whenever the link's contents can have. */
  private record Key(String shareId, Object stamp) {}

  /** The skills of a link, with the folder of each by its id, and the vaults that they are in. */
  record Contents(Bundle bundle, Map<String, String> folders, Set<String> vaultIds) {}

  /** Requests that arrive together wait for one scan. */
  Contents get(String shareId, Object stamp, Supplier<Contents> scan) {
    CompletableFuture<Contents> mine = new CompletableFuture<>();
    Key key = new Key(shareId, stamp);
    CompletableFuture<Contents> known = links.asMap().putIfAbsent(key, mine);
    if (known != null) {
      try {
        return known.join();
      } catch (CancellationException failed) {
        return get(shareId, stamp, scan);
      }
    }
    try {
      Contents contents = scan.get();
      mine.complete(contents);
      return contents;
    } finally {
      if (!mine.isDone()) {
        links.asMap().remove(key, mine);
        mine.cancel(false);
      }
    }
  }
}
