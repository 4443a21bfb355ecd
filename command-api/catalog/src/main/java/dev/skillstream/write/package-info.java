/** The write side: submits a command, and waits until the tables show it. */
package dev.skillstream.write;
