/** State stores, topics and settings, as both Kafka Streams applications need them. */
package dev.skillstream.streams;
