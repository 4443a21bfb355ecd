package dev.skillstream.search;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.MultiDocValues;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.FuzzyTermsEnum;
import org.apache.lucene.search.WildcardQuery;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.StringHelper;
import org.apache.lucene.util.automaton.CompiledAutomaton;

/**
 * Scores one query over a scope, as a look-up by {@link Part} or as a task by {@link TaskField}. No
 * word is required, and an exact name comes first.
 */
final class Ranking {
  private static final float SATURATION = 2;
  private static final float PAIR = 0.25f;
  private static final float LONE_CHARACTER = 0.3f;
  private static final float WORD_START = 0.5f;
  private static final float NEAR_MISS = 0.6f;
  private static final float EXACT = 1e6f;

  /**
   * A hit is weak below this share of the query's information, in which words of its name and
   * description count three times.
   */
  private static final float WEAK = 0.5f;

  private static final int WORDS_SHOWN = 12;
  private static final int MAX_WORDS = 200;
  private static final int FEW_WORDS = 3;
  private static final int MAX_GUESSED_WORDS = 6;
  private static final int LONGEST_GUESSED = 32;
  private static final int MAX_VARIANTS = 200;

  private final IndexReader reader;
  private final Scope scope;
  private final float[] scores;
  private final float[] counts;
  private final int[] touched;
  private final Map<String, Float> matched = new HashMap<>();
  private final List<Word> words = new ArrayList<>();
  private int touchedCount;
  private int guessed;
  private float ideal;

  /** A skill that was found, with a score from 0 to 1. */
  record Ranked(String skillId, double score, List<String> words, boolean weak) {}

  /**
   * A word of the query, and the entries that have it: anywhere, and in their name or description.
   */
  private record Word(String written, FixedBitSet anywhere, FixedBitSet inHead) {}

  /**
   * The best skills, and how many match at all.
   *
   * @param terms the terms that matched, each with how much it tells
   */
  record Result(List<Ranked> best, int total, Map<String, Float> terms) {}

  private record Scored(int entry, float score, long order) {}

  Ranking(IndexReader reader, Scope scope) {
    this.reader = reader;
    this.scope = scope;
    scores = new float[reader.maxDoc()];
    counts = new float[reader.maxDoc()];
    touched = new int[scope.size];
  }

  Result run(String query, int limit) throws IOException {
    String text = Terms.readable(query);
    List<Terms.Term> telling = Terms.telling(text);
    List<Terms.Term> terms = telling.isEmpty() ? Terms.of(text) : telling;
    Map<String, String> stems = new LinkedHashMap<>();
    terms.forEach(term -> stems.putIfAbsent(term.stem(), text.substring(term.start(), term.end())));

    boolean lookUp = stems.size() <= FEW_WORDS;
    // Single characters and their pairs are in every long text, so a text tells little about them.
    boolean cjk = 2 * stems.keySet().stream().filter(Terms::isCjk).count() > stems.size();
    for (String stem : stems.keySet().stream().limit(MAX_WORDS).toList()) {
      words.add(
          new Word(
              stems.getOrDefault(stem, stem),
              new FixedBitSet(scores.length),
              new FixedBitSet(scores.length)));
      float share =
          stems.size() > 1 && Terms.isCjk(stem) && stem.length() == 1 ? LONE_CHARACTER : 1;
      if (lookUp || cjk || !scoreForTask(stem, share)) {
        lookUp(stem, lookUp, share);
      }
    }
    for (String pair :
        lookUp
            ? Terms.pairs(terms).stream().distinct().limit(MAX_WORDS).toList()
            : List.<String>of()) {
      keyword(SearchDocuments.PAIR, pair, PAIR);
    }
    for (String sign : stems.isEmpty() ? Terms.signs(text) : List.<String>of()) {
      matched.put(sign, 1f);
      keyword(SearchDocuments.SIGN, sign, 1);
    }
    scope.visit(
        reader,
        new Term(SearchDocuments.EXACT, SearchDocuments.exact(query)),
        (entry, times) -> scores[entry] += EXACT);
    return best(limit);
  }

  /** Scores each field by its own BM25. False if no skill has the word. */
  private boolean scoreForTask(String stem, float share) throws IOException {
    boolean found = false;
    for (TaskField field : TaskField.values()) {
      for (Part part : field.parts) {
        visit(part, stem, this::add);
      }
      float worth = touchedCount == 0 ? 0 : share * (field.saturation + 1) * rarity(touchedCount);
      for (int i = 0; i < touchedCount; i++) {
        int entry = touched[i];
        float count = counts[entry] * scope.weight(field, entry);
        scores[entry] += worth * count / (count + field.saturation);
        counts[entry] = 0;
      }
      found |= touchedCount > 0;
      ideal += worth;
      touchedCount = 0;
    }
    if (found) {
      matched.put(stem, share * rarity(words.get(words.size() - 1).anywhere.cardinality()));
    }
    return found;
  }

  /** BM25's inverse document frequency. */
  private float rarity(double skills) {
    return (float) Math.log(1 + (scope.size - skills + 0.5) / (skills + 0.5));
  }

  /**
   * Scores all parts together, with the starts of words if there are {@code few}, and with typos.
   */
  private void lookUp(String stem, boolean few, float share) throws IOException {
    Set<String> variants = new HashSet<>(Set.of(stem));
    List<String> forms = List.of(stem, CommonWords.termOf(words.get(words.size() - 1).written));
    for (String form : forms) {
      count(Part.NAME, form, 1);
      count(Part.DESCRIPTION, form, 1);
    }
    boolean inHead = touchedCount > 0;
    for (Part part : Part.values()) {
      for (String form : part.isHead() ? List.<String>of() : forms) {
        count(part, form, 1);
      }
    }
    for (Part part :
        few && stem.length() > 1 && !Terms.isCjk(stem)
            ? List.of(Part.NAME, Part.DESCRIPTION, Part.TEXT)
            : List.<Part>of()) {
      for (String longer :
          part == Part.TEXT && stem.length() < 3 ? List.<String>of() : startingWith(part, stem)) {
        variants.add(longer);
        inHead |= count(part, longer, WORD_START) && part != Part.TEXT;
      }
    }
    if ((few ? !inHead : touchedCount == 0)
        && stem.length() >= 3
        && stem.length() <= LONGEST_GUESSED
        && !Terms.isCjk(stem)
        && guessed++ < MAX_GUESSED_WORDS) {
      // A word that some text really has is less likely to be a slip.
      float trust = touchedCount == 0 ? NEAR_MISS : NEAR_MISS / 10;
      for (Part part : List.of(Part.NAME, Part.DESCRIPTION)) {
        for (String near : near(part, stem, few)) {
          variants.add(near);
          count(part, near, trust);
        }
      }
      // A slip can keep the stemmer from cutting an ending, which leaves the stem far from the
      // right one.
      for (String meant :
          few && touchedCount == 0
              ? Terms.oneSlipFrom(words.get(words.size() - 1).written)
              : Set.<String>of()) {
        for (Part part : List.of(Part.NAME, Part.DESCRIPTION)) {
          if (count(part, meant, NEAR_MISS)) {
            variants.add(meant);
          }
        }
      }
    }
    float worth = endWord(share);
    variants.forEach(variant -> matched.merge(variant, worth, Math::max));
  }

  private void keyword(String field, String value, float share) throws IOException {
    scope.visit(
        reader,
        new Term(field, value),
        (entry, times) -> add(entry, Part.DESCRIPTION.lookUpWeight));
    endWord(share);
  }

  /** Returns whether the scope has the term there. */
  private boolean count(Part part, String term, float share) throws IOException {
    return visit(
        part,
        term,
        (entry, times) ->
            add(entry, share * times * part.lookUpWeight * scope.weight(part, entry)));
  }

  /** Also notes which entries have the current word. */
  private boolean visit(Part part, String term, Scope.Visitor visitor) throws IOException {
    boolean[] found = {false};
    Word word = words.get(words.size() - 1);
    scope.visit(
        reader,
        new Term(part.name(), term),
        (entry, times) -> {
          found[0] = true;
          word.anywhere.set(entry);
          if (part.isHead()) {
            word.inHead.set(entry);
          }
          visitor.has(entry, times);
        });
    return found[0];
  }

  private void add(int entry, float count) {
    if (counts[entry] == 0) {
      touched[touchedCount++] = entry;
    }
    counts[entry] += count;
  }

  /** Turns the counts of one word into scores, and returns the most that it can give. */
  private float endWord(float share) {
    // A word in passing says less about how common a subject is than one in a name or description.
    double spread = 0;
    for (int i = 0; i < touchedCount; i++) {
      spread += Math.min(1, 0.25 + counts[touched[i]] / SATURATION);
    }
    float worth = share * rarity(spread);
    for (int i = 0; i < touchedCount; i++) {
      int entry = touched[i];
      scores[entry] += worth * counts[entry] / (counts[entry] + SATURATION);
      counts[entry] = 0;
    }
    ideal += touchedCount == 0 ? 0 : worth;
    touchedCount = 0;
    return worth;
  }

  private List<String> startingWith(Part part, String stem) throws IOException {
    List<String> found = new ArrayList<>();
    BytesRef start = new BytesRef(stem);
    org.apache.lucene.index.Terms all = MultiTerms.getTerms(reader, part.name());
    TermsEnum terms = all == null ? TermsEnum.EMPTY : all.iterator();
    BytesRef term = terms.seekCeil(start) == TermsEnum.SeekStatus.END ? null : terms.term();
    for (;
        term != null && StringHelper.startsWith(term, start) && found.size() < MAX_VARIANTS;
        term = terms.next()) {
      if (term.length > start.length) {
        found.add(term.utf8ToString());
      }
    }
    return found;
  }

  /**
   * Terms a typo away; for a short query also stems that it has been typed past, and words it is
   * in.
   */
  private Set<String> near(Part part, String stem, boolean few) throws IOException {
    Set<String> found = new TreeSet<>();
    org.apache.lucene.index.Terms all = MultiTerms.getTerms(reader, part.name());
    if (all != null && stem.length() >= (few ? 4 : 6)) {
      TermsEnum similar =
          new FuzzyTermsEnum(
              all, new Term(part.name(), stem), few && stem.length() >= 7 ? 2 : 1, 0, true);
      for (BytesRef term = similar.next();
          term != null && found.size() < MAX_VARIANTS;
          term = similar.next()) {
        found.add(term.utf8ToString());
      }
    }
    if (all != null && few) {
      IntStream.range(Math.max(4, stem.length() - 4), stem.length())
          .forEach(end -> found.add(stem.substring(0, end)));
      TermsEnum holding =
          new CompiledAutomaton(WildcardQuery.toAutomaton(new Term("", "?*" + stem + "*")))
              .getTermsEnum(all);
      for (BytesRef term = holding.next();
          term != null && found.size() < MAX_VARIANTS;
          term = holding.next()) {
        found.add(term.utf8ToString());
      }
    }
    return found;
  }

  private Result best(int limit) throws IOException {
    Comparator<Scored> better =
        Comparator.comparingDouble(Scored::score).reversed().thenComparingLong(Scored::order);
    PriorityQueue<Scored> kept = new PriorityQueue<>(better.reversed());
    NumericDocValues orders = MultiDocValues.getNumericValues(reader, SearchDocuments.ORDER);
    int total = 0;
    for (int entry = 0; entry < scores.length; entry++) {
      total += scores[entry] > 0 ? 1 : 0;
      if (scores[entry] > 0
          && (kept.size() < limit || scores[entry] >= kept.element().score)
          && orders.advanceExact(entry)) {
        kept.add(new Scored(entry, scores[entry], orders.longValue()));
        if (kept.size() > limit) {
          kept.remove();
        }
      }
    }
    List<Ranked> best = new ArrayList<>();
    org.apache.lucene.index.StoredFields stored = reader.storedFields();
    IdentityHashMap<Word, Float> rarities = new IdentityHashMap<>();
    words.forEach(word -> rarities.put(word, rarity(word.anywhere.cardinality())));
    ToDoubleFunction<Word> rarity = word -> rarities.getOrDefault(word, 0f);
    for (Scored one : kept.stream().sorted(better).toList()) {
      List<Word> had =
          words.stream()
              .filter(word -> word.anywhere.get(one.entry))
              .sorted(
                  Comparator.comparing((Word word) -> !word.inHead.get(one.entry))
                      .thenComparing(Comparator.comparingDouble(rarity).reversed()))
              .toList();
      double covered =
          had.stream()
              .mapToDouble(
                  word -> rarity.applyAsDouble(word) * (word.inHead.get(one.entry) ? 3 : 1))
              .sum();
      best.add(
          new Ranked(
              stored.document(one.entry).get(SearchDocuments.ID),
              one.score >= EXACT ? 1 : Math.max(1, Math.round(99 * one.score / ideal)) / 100.0,
              had.stream().map(Word::written).limit(WORDS_SHOWN).toList(),
              one.score < EXACT && covered < WEAK * words.stream().mapToDouble(rarity).sum()));
    }
    return new Result(best, total, matched);
  }
}
