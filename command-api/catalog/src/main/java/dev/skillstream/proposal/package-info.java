/** Reviewing changes that are stored and not yet applied. */
package dev.skillstream.proposal;
