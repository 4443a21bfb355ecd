/** Reads JSON into records, reporting every fault at once, and writes Avro records as JSON. */
package dev.skillstream.json;
