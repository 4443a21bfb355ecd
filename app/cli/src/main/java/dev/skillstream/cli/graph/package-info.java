/** The commands that show, draw and follow the references between skills. */
package dev.skillstream.cli.graph;
