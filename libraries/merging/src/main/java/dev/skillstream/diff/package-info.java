/** Unified diffs of texts. */
package dev.skillstream.diff;
