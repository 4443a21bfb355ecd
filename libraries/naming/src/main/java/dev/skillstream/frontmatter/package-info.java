/** Reads and writes the YAML block that names a skill, and derives slugs from names. */
package dev.skillstream.frontmatter;
