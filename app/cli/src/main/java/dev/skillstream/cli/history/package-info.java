/** The commands that read, go back in, or erase a skill's history. */
package dev.skillstream.cli.history;
