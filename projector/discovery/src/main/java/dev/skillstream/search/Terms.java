package dev.skillstream.search;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.WordlistLoader;
import org.apache.lucene.analysis.cjk.CJKBigramFilter;
import org.apache.lucene.analysis.cjk.CJKWidthFilter;
import org.apache.lucene.analysis.en.PorterStemFilter;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;

/**
 * Cuts texts into terms: English stems without accents, and for CJK each character and each pair.
 */
final class Terms {
  /** The field of queries and snippets. */
  private static final String UNINDEXED = "";

  static final Analyzer ANALYZER =
      new Analyzer(Analyzer.PER_FIELD_REUSE_STRATEGY) {
        @Override
        protected TokenStreamComponents createComponents(String field) {
          Tokenizer words = new StandardTokenizer();
          TokenStream pairs =
              new CJKBigramFilter(
                  new LowerCaseFilter(new CJKWidthFilter(words)),
                  CJKBigramFilter.HAN
                      | CJKBigramFilter.HIRAGANA
                      | CJKBigramFilter.KATAKANA
                      | CJKBigramFilter.HANGUL,
                  true);
          return new TokenStreamComponents(
              words,
              new PorterStemFilter(
                  new ASCIIFoldingFilter(
                      field.equals(UNINDEXED) ? pairs : new CommonWords(pairs, STOP_WORDS))));
        }
      };

  private static final Pattern MENTION =
      Pattern.compile("\\[\\[(?:skill|resource):[0-9a-f-]{36}]]");
  private static final CharArraySet STOP_WORDS = stopWords();

  /** A term, and where its word stands. */
  record Term(String stem, int start, int end) {}

  private Terms() {}

  /** A text as it is shown in a snippet. */
  static String readable(String text) {
    StringBuilder shown = new StringBuilder();
    Matcher mention = MENTION.matcher(text);
    int copied = 0;
    // This finds the brackets many times faster than the pattern would.
    for (int at = text.indexOf("[["); at >= 0; at = text.indexOf("[[", at + 1)) {
      if (mention.region(at, text.length()).lookingAt()) {
        shown.append(text, copied, at).append('…');
        copied = mention.end();
      }
    }
    return Normalizer.normalize(
        copied == 0 ? text : shown.append(text, copied, text.length()), Normalizer.Form.NFC);
  }

  /** Of the same length, with node.js and max_size in two, and C++ and C# as words. */
  static String spaced(String readable) {
    char[] chars = readable.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      if (chars[i] == ' ' || (chars[i] >= 'A' && chars[i] != '_' && chars[i] != '’')) {
        continue;
      }
      boolean afterLetter =
          i > 0
              && Character.isLetter(chars[i - 1])
              && (i == 1 || !Character.isLetterOrDigit(chars[i - 2]));
      if (".:_'’".indexOf(chars[i]) >= 0) {
        chars[i] = ' ';
      } else if (afterLetter && chars[i] == '#') {
        chars[i] = 'z';
      } else if (afterLetter && readable.startsWith("++", i)) {
        Arrays.fill(chars, i, i + 2, 'p');
      }
    }
    return new String(chars);
  }

  static List<Term> of(String readable) {
    List<Term> terms = new ArrayList<>();
    try (TokenStream stream = ANALYZER.tokenStream(UNINDEXED, spaced(readable))) {
      CharTermAttribute term = stream.addAttribute(CharTermAttribute.class);
      OffsetAttribute place = stream.addAttribute(OffsetAttribute.class);
      stream.reset();
      while (stream.incrementToken()) {
        terms.add(new Term(term.toString(), place.startOffset(), place.endOffset()));
      }
      stream.end();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return terms;
  }

  /** Without words such as "the" and "our". */
  static List<Term> telling(String readable) {
    return of(readable).stream()
        .filter(
            term -> {
              String word = readable.substring(term.start, term.end).toLowerCase(Locale.ROOT);
              return !STOP_WORDS.contains(word)
                  && !(term.start > 0
                      && "'’".indexOf(readable.charAt(term.start - 1)) >= 0
                      && word.length() <= 2);
            })
        .toList();
  }

  /**
   * The stems of what a long word is with two neighbouring letters swapped, or with one left out.
   */
  static Set<String> oneSlipFrom(String word) {
    StringBuilder meant = new StringBuilder();
    for (int at = 1; at < word.length() && word.length() >= 6; at++) {
      String rest = word.substring(at + 1);
      meant
          .append(word, 0, at - 1)
          .append(word.charAt(at))
          .append(word.charAt(at - 1))
          .append(rest)
          .append(' ');
      meant.append(word, 0, at).append(rest).append(' ');
    }
    return of(meant.toString()).stream()
        .map(Term::stem)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Each two neighbours as one term. */
  static List<String> pairs(List<Term> terms) {
    return IntStream.range(1, terms.size())
        .filter(i -> !isCjk(terms.get(i).stem) && !isCjk(terms.get(i - 1).stem))
        .mapToObj(i -> terms.get(i - 1).stem + " " + terms.get(i).stem)
        .toList();
  }

  /** The signs in a text, for a query that has nothing else. */
  static List<String> signs(String text) {
    BitSet seen = new BitSet();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c > ' '
          && (c < 'a' || c > 'z')
          && !Character.isLetterOrDigit(c)
          && !Character.isSurrogate(c)
          && !Character.isWhitespace(c)) {
        seen.set(c);
      }
    }
    return seen.stream().mapToObj(Character::toString).toList();
  }

  static boolean isCjk(String stem) {
    return stem.charAt(0) >= 0x2E80;
  }

  private static CharArraySet stopWords() {
    try (InputStream list = SnowballFilter.class.getResourceAsStream("english_stop.txt")) {
      return WordlistLoader.getSnowballWordSet(list);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
