/** Three-way merges of texts, of JSON, and of a proposal with what has changed since. */
package dev.skillstream.merge;
