/**
 * Every rule of the store, as pure functions from a state and a command to a decision. Start at
 * {@code Decider} and {@code ChangeKind}.
 */
package dev.skillstream.decider;
