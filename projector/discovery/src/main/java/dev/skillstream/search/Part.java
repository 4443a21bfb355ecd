package dev.skillstream.search;

/**
 * The parts of a skill that are searched, each with its say in the ranking. A query of a few words
 * is a look-up, in which the name tells most. A longer one describes a task, which the texts tell
 * more about. docs/performance.md says what the weights were chosen on.
 */
enum Part {
  NAME(6, 0.5f, 1.2f, 0.5f),
  DESCRIPTION(3, 1, 1.2f, 0.6f),
  TEXT(0.3f, 1.25f, 3, 0.75f),
  HEADINGS(0.2f, 0.3f, 1.2f, 0.75f),
  /** The markdown files. Many of them mean many subjects, so their length counts for little. */
  RESOURCES(0.05f, 0.8f, 3, 0.4f),
  /** What the description says about other skills, and about what this one is not for. */
  ASIDE(0.2f, 0.1f, 1.2f, 0.5f);

  /** What one occurrence counts in a look-up, where all parts saturate together (BM25F). */
  final float lookUpWeight;

  /** What the part's own BM25 score counts for a task. */
  final float taskWeight;

  /** How many occurrences give half of that: BM25's k1. */
  final float saturation;

  /** How far a part's length discounts its words: BM25's b. */
  final float lengthShare;

  Part(float lookUpWeight, float taskWeight, float saturation, float lengthShare) {
    this.lookUpWeight = lookUpWeight;
    this.taskWeight = taskWeight;
    this.saturation = saturation;
    this.lengthShare = lengthShare;
  }

  /** Whether it says what the skill is for. */
  boolean isHead() {
    return this == NAME || this == DESCRIPTION;
  }
}
