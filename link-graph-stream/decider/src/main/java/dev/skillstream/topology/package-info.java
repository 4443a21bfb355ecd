/** The Kafka Streams topology around the decider: admission, retries, transactions and restore. */
package dev.skillstream.topology;
