/** What an author is told about a skill. */
package dev.skillstream.finding;
