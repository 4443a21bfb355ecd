/** The commands that run, back up and check a store. */
package dev.skillstream.cli.operate;
