/** The SQL that reads the tables. Nothing here checks access; the catalog does that. */
package dev.skillstream.query;
