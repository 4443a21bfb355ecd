/** Runs the deriver on Kafka Streams: events in, and both graph topics out in one transaction. */
package dev.skillstream.graphstream;
