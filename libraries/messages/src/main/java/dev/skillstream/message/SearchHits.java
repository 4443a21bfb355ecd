package dev.skillstream.message;

import java.util.List;

/** The best hits, and how many there are in all. */
public record SearchHits(List<SearchHit> items, int total) {}
