/** Text for the person at a terminal: findings, progress, diffs and errors that end a command. */
package dev.skillstream.terminal;
