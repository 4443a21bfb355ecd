/** How work on folders tells its user what happens, whether or not they have a terminal. */
package dev.skillstream.report;
