/** Writes events into the tables, and checks or rebuilds the tables against the log. */
package dev.skillstream.projection;
