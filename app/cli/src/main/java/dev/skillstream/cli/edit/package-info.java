/** The commands that change a skill or its links. */
package dev.skillstream.cli.edit;
