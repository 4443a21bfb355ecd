/** The records that the REST API takes and gives. The server and the CLI share them. */
package dev.skillstream.message;
