package dev.skillstream.search;

import java.io.IOException;
import java.util.Locale;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.KeywordAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;

/**
 * Sets words such as "the" apart in the index. They add nothing to a field's length, and "on" is
 * not taken for the stem of "one". A query of nothing else still finds them, by {@link #termOf}.
 */
final class CommonWords extends TokenFilter {
  private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
  private final PositionIncrementAttribute step = addAttribute(PositionIncrementAttribute.class);
  private final KeywordAttribute unstemmed = addAttribute(KeywordAttribute.class);
  private final CharArraySet words;
  private boolean started;

  CommonWords(TokenStream input, CharArraySet words) {
    super(input);
    this.words = words;
  }

  static String termOf(String word) {
    return " " + word.toLowerCase(Locale.ROOT);
  }

  @Override
  public boolean incrementToken() throws IOException {
    if (!input.incrementToken()) {
      return false;
    }
    if (words.contains(term.buffer(), 0, term.length())) {
      String apart = termOf(term.toString());
      term.setEmpty().append(apart);
      unstemmed.setKeyword(true);
      // Lucene does not count a term that shares the position of the one before it.
      step.setPositionIncrement(started ? 0 : 1);
    }
    started = true;
    return true;
  }

  @Override
  public void reset() throws IOException {
    super.reset();
    started = false;
  }
}
