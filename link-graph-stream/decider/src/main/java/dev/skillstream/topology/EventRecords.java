package dev.skillstream.topology;

import dev.skillstream.event.Event;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.EventKeys;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** The Kafka records that one event becomes. */
final class EventRecords {
  interface Sink {
    void send(String topic, String key, byte @Nullable [] value, List<Header> headers);
  }

  private EventRecords() {}

  static void write(Event event, Topics topics, Wire wire, Sink sink) {
    EventKeys.erasedBy(event).forEach(key -> sink.send(topics.events(), key, null, List.of()));
    sink.send(topics.events(), EventKeys.of(event), wire.encode(event), Facts.headers(wire, event));
    if (event.getBody() instanceof LinkDelta delta) {
      sink.send(topics.linkDeltas(), event.getVaultId(), wire.encode(delta), List.of());
    }
  }
}
