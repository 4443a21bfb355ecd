package dev.skillstream.search;

/** The parts of a skill that are searched, each with its say in the ranking (BM25F). */
enum Part {
  NAME(6, 0.5f),
  DESCRIPTION(3, 0.5f),
  TEXT(0.3f, 0.75f);

  /** What one occurrence counts. */
  final float weight;

  /** How far a part's length discounts its words: BM25's b. */
  final float lengthShare;

  Part(float weight, float lengthShare) {
    this.weight = weight;
    this.lengthShare = lengthShare;
  }
}
