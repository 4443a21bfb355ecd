/** The read side: one snapshot of the tables, as one caller may see it. */
package dev.skillstream.read;
