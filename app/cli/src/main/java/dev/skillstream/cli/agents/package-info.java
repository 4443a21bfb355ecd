/** The commands that give skills to agents. */
package dev.skillstream.cli.agents;
