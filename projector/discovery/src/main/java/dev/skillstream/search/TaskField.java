package dev.skillstream.search;

import java.util.List;

/**
 * What a request of more than a few words is compared with. Each field has its own BM25 score, and
 * the scores are added without weights.
 */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
enum TaskField {
  NAME(1.2f, 0.75f, Part.NAME),
  DESCRIPTION(1.2f, 0.75f, Part.DESCRIPTION),
  /** Resources in a field of their own would reward a skill for having many, whatever they say. */
  TEXTS(3, 0.9f, Part.TEXT, Part.RESOURCES, Part.ASIDE);

  /** How many occurrences give half of the full score: BM25's k1. */
  final float saturation;

  /** How far the field's length discounts its words: BM25's b. */
  final float lengthShare;

  final List<Part> parts;

  TaskField(float saturation, float lengthShare, Part... parts) {
    this.saturation = saturation;
    this.lengthShare = lengthShare;
    this.parts = List.of(parts);
  }
}
