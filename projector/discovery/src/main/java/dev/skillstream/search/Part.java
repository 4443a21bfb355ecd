package dev.skillstream.search;

/**
 * The parts of a skill that are indexed. A query of a few words is a look-up, in which the name
 * tells most, by the weights here. A longer one describes a task: see {@link TaskField}.
 */
enum Part {
  NAME(6, 0.5f),
  DESCRIPTION(3, 0.6f),
  TEXT(0.3f, 0.75f),
  HEADINGS(0.2f, 0.75f),
  /** The markdown files. */
  RESOURCES(0.05f, 0.4f),
  /** What the description says about other skills, and about what this one is not for. */
  ASIDE(0.2f, 0.5f);

  /** What one occurrence counts in a look-up, where all parts saturate together (BM25F). */
  final float lookUpWeight;

  /** How far a part's length discounts its words there: BM25's b. */
  final float lengthShare;

  Part(float lookUpWeight, float lengthShare) {
    this.lookUpWeight = lookUpWeight;
    this.lengthShare = lengthShare;
  }

  /** Whether it says what the skill is for. */
  boolean isHead() {
    return this == NAME || this == DESCRIPTION;
  }
}
