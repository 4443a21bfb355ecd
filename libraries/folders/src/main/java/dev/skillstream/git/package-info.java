/** Reads a repository through the user's own {@code git}. Nothing here changes a repository. */
package dev.skillstream.git;
