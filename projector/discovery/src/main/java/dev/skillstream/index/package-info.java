/** Keeps an index that is derived from the tables up to date with them. */
package dev.skillstream.index;
