/** How records travel on Kafka: framing, topic names, headers, ids and limits. */
package dev.skillstream.wire;
