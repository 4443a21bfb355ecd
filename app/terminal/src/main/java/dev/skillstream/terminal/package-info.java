/** The terminal that a command or a server was started from. */
package dev.skillstream.terminal;
