/** What administrators do to a whole store: check, rebuild and read dead letters. */
package dev.skillstream.upkeep;
