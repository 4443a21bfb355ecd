/** Counts the records of the usage topic into daily totals. Nothing here follows from the log. */
package dev.skillstream.counting;
