/** Lets the importer run inside the server, for uploaded archives and the default skills. */
package dev.skillstream.upload;
