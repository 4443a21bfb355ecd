/** Derives the graph from events. It knows neither Kafka nor a clock, and decides nothing. */
package dev.skillstream.derive;
