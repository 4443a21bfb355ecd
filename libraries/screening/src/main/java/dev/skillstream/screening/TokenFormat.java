package dev.skillstream.screening;

import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The form of one provider's tokens. */
final class TokenFormat {
  private final String kind;
  private final String prefix;
  private final String body;
  private String punctuation = "";
  private @Nullable Predicate<String> checksum;
  private Predicate<String> context = any -> true;

  /** Compiled at its first use, since most runs of a command need none of them. */
  private volatile @Nullable Pattern pattern;

  /** {@code prefix} has at least three characters, and {@code body} is a pattern for the rest. */
  TokenFormat(String kind, String prefix, String body) {
    this.kind = kind;
    this.prefix = prefix;
    this.body = body;
  }

  /** What its body may hold besides letters, digits, hyphens and underscores. */
  TokenFormat holding(String characters) {
    punctuation = characters;
    return this;
  }

  /** The test gets the whole token. */
  TokenFormat checkedBy(Predicate<String> test) {
    checksum = test;
    return this;
  }

  /** The test gets the text that comes before the token. */
  TokenFormat after(Predicate<String> test) {
    context = test;
    return this;
  }

  String kind() {
    return kind;
  }

  String prefix() {
    return prefix;
  }

  boolean mayHold(int c) {
    return SecretFinder.isAlphanumeric(c) || c == '-' || c == '_' || punctuation.indexOf(c) >= 0;
  }

  /** The token that a word begins with; null if it only has the prefix. */
  @Nullable String tokenIn(String word) {
    Pattern compiled = pattern;
    if (compiled == null) {
      compiled = Pattern.compile("(?:" + body + ")(?![A-Za-z0-9])");
      pattern = compiled;
    }
    Matcher matcher = compiled.matcher(word).region(prefix.length(), word.length());
    return matcher.lookingAt() ? word.substring(0, matcher.end()) : null;
  }

  /** Whether a token of this form may be a real one. */
  boolean isMeant(String token, String before) {
    return (checksum == null || checksum.test(token))
        && !Placeholders.isOne(token, prefix.length())
        && context.test(before);
  }
}
