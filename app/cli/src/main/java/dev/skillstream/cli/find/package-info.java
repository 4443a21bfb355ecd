/** The commands that search, list and show skills. */
package dev.skillstream.cli.find;
