/** The key-value entries that the decider reads, and how events and facts change them. */
package dev.skillstream.state;
