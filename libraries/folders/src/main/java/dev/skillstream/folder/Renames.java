package dev.skillstream.folder;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Pairs what has gone with what has come, such as skills or their files. Each rule pairs only what
 * the rules before it have left, so the surest goes first.
 */
public final class Renames<A, B> {
  /** Up to this many pairs are all compared. Beyond that, only those that share a rare line are. */
  private static final int ALL_PAIRS = 10_000;

  private final Set<A> gone;
  private final Set<B> came;
  private final Map<B, A> before = new HashMap<>();
  private final Map<A, B> after = new HashMap<>();

  private record Resemblance<A, B>(A gone, B came, double score) {}

  /** Of two that fit equally well, the earlier is taken. */
  public Renames(Collection<A> gone, Collection<B> came) {
    this.gone = new LinkedHashSet<>(gone);
    this.came = new LinkedHashSet<>(came);
  }

  /** Pairs the paths that a skill has lost with those that its folder has gained. */
  public static Renames<String, String> ofFiles(
      Collection<String> paths, Function<String, byte[]> content, Map<String, Path> now) {
    Renames<String, String> renames = new Renames<>(paths, now.keySet());
    renames.came.removeIf(renames.gone::remove);
    return renames.byContent(
        path -> Likeness.ofFile(content.apply(path)),
        path -> Likeness.ofFile(Likeness.read(requireNonNull(now.get(path)))));
  }

  public Renames<A, B> byKey(Function<A, @Nullable Object> oldKey, Function<B, Object> newKey) {
    return byKey(oldKey, newKey, (old, one) -> true);
  }

  /** Pairs those that have the same key and that fit. What has no key is passed over. */
  public Renames<A, B> byKey(
      Function<A, @Nullable Object> oldKey, Function<B, Object> newKey, BiPredicate<A, B> fits) {
    Map<@Nullable Object, Set<A>> byKey = new HashMap<>();
    gone.forEach(
        old -> byKey.computeIfAbsent(oldKey.apply(old), key -> new LinkedHashSet<>()).add(old));
    for (B one : List.copyOf(came)) {
      Set<A> olds = byKey.getOrDefault(newKey.apply(one), Set.of());
      olds.stream()
          .filter(old -> fits.test(old, one))
          .findFirst()
          .ifPresent(
              old -> {
                olds.remove(old);
                pair(old, one);
              });
    }
    return this;
  }

  /**
   * Pairs those that resemble each other most. Nothing is read unless both sides have some left.
   */
  public Renames<A, B> byContent(
      Function<A, Likeness> oldContent, Function<B, Likeness> newContent) {
    if (gone.isEmpty() || came.isEmpty()) {
      return this;
    }
    Map<A, Likeness> olds = new LinkedHashMap<>();
    gone.forEach(old -> olds.put(old, oldContent.apply(old)));
    Map<B, Likeness> news = new LinkedHashMap<>();
    came.forEach(one -> news.put(one, newContent.apply(one)));
    if (!areFew()) {
      LikenessIndex<A> index = new LikenessIndex<>(olds);
      pairBest(olds, news, index::candidatesFor);
      // Equal copies have no rare piece to be found by.
      byKey(
          olds::get,
          one -> requireNonNull(news.get(one)),
          (old, one) -> requireNonNull(olds.get(old)).resembles(requireNonNull(news.get(one))));
    }
    if (areFew()) {
      pairBest(olds, news, content -> gone);
    }
    return this;
  }

  private boolean areFew() {
    return (long) gone.size() * came.size() <= ALL_PAIRS;
  }

  private void pairBest(
      Map<A, Likeness> olds, Map<B, Likeness> news, Function<Likeness, Collection<A>> candidates) {
    List<Resemblance<A, B>> found = new ArrayList<>();
    for (B one : came) {
      Likeness content = requireNonNull(news.get(one));
      for (A old : candidates.apply(content)) {
        double score = content.to(requireNonNull(olds.get(old)));
        if (score > 0) {
          found.add(new Resemblance<>(old, one, score));
        }
      }
    }
    found.sort(Comparator.comparingDouble(one -> -one.score));
    found.forEach(one -> pair(one.gone, one.came));
  }

  private void pair(A old, B one) {
    if (gone.contains(old) && came.remove(one)) {
      gone.remove(old);
      before.put(one, old);
      after.put(old, one);
    }
  }

  /** Whether just one is left on each side. */
  public boolean hasOnePairLeft() {
    return gone.size() == 1 && came.size() == 1;
  }

  /** What each thing that came was before. One that is new is left out. */
  public Map<B, A> before() {
    return before;
  }

  /** What each thing that went has become. One that is gone for good is left out. */
  public Map<A, B> after() {
    return after;
  }
}
