/** What is done to a whole store: setting it up, sweeping, checking and rebuilding it. */
package dev.skillstream.upkeep;
