/** Runs the importer inside the server, for uploaded archives and the default skills. */
package dev.skillstream.upload;
