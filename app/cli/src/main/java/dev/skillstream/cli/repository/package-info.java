/** The commands that check, import and export a collection of skills. */
package dev.skillstream.cli.repository;
