package dev.skillstream.mentions;

import java.util.List;
import java.util.function.Predicate;

/**
 * A name, with how far it can be trusted.
 *
 * @param neighbours up to two names beside it, as keys. It counts only if a skill has each of them.
 *     One that ends in a colon is the name of a plugin
 */
public record Guess(Name name, Certainty certainty, List<String> neighbours) {
  /** How likely it is that a name means a skill, if there is a skill of that name. */
  public enum Certainty {
    /** It may as well be a word, a route or a command. It is shown, but never rewritten unasked. */
    DOUBTFUL,
    /** It names something, which could also be a library of the same name. */
    PROBABLE,
    /** The text calls it a skill, or uses a notation that only skills have. */
    CERTAIN
  }

  static Guess of(Name name, Certainty certainty) {
    return new Guess(name, certainty, List.of());
  }

  /** One that is certain. */
  public static Guess of(Name name) {
    return of(name, Certainty.CERTAIN);
  }

  /** Whether it counts in a vault, given a test for the names that the vault's skills have. */
  public boolean counts(Predicate<String> known) {
    return neighbours.stream().allMatch(known);
  }
}
