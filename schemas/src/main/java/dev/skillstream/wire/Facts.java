package dev.skillstream.wire;

import dev.skillstream.event.Event;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.fact.FactList;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * What a command established that the released event schema has no words for: shares, invitations,
 * identities and token limits. Facts travel in a header of the command's last event, where older
 * readers do not look, and so share its order and its transaction.
 */
public final class Facts {
  public static final String HEADER = "skillstream.facts";

  private static final SpecificData MODEL = AvroModel.create();
  private static final BinaryMessageEncoder<FactList> ENCODER =
      new BinaryMessageEncoder<>(MODEL, FactList.getClassSchema());
  private static final BinaryMessageDecoder<FactList> DECODER =
      new BinaryMessageDecoder<>(MODEL, FactList.getClassSchema());

  private Facts() {}

  /** An event with its header's value, which a backup holds as one more field. */
  @SuppressWarnings("serial")
  static final class Carrier extends Event {
    private static final int FIELD = Event.getClassSchema().getFields().size();

    @Nullable ByteBuffer facts;

    Carrier() {}

    Carrier(Event event, @Nullable ByteBuffer facts) {
      super(
          event.getVaultId(),
          event.getSequence(),
          event.getCommandId(),
          event.getActor(),
          event.getTime(),
          event.getIndex(),
          event.getLast(),
          event.getBody());
      this.facts = facts;
    }

    @Override
    public @Nullable Object get(int field) {
      return field == FIELD ? facts : super.get(field);
    }

    @Override
    public void put(int field, Object value) {
      if (field == FIELD) {
        facts = (ByteBuffer) value;
      } else {
        super.put(field, value);
      }
    }

    @Override
    public org.apache.avro.@Nullable Conversion<?> getConversion(int field) {
      return field == FIELD ? null : super.getConversion(field);
    }
  }

  /** The body of an event that is there only to carry facts. It changes nothing for any reader. */
  public static TargetWatched blank(String vaultId) {
    return new TargetWatched(vaultId, vaultId, false);
  }

  public static Event attach(Event event, List<Object> facts) {
    try {
      return facts.isEmpty() ? event : new Carrier(event, ENCODER.encode(new FactList(facts)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Empty for nearly every event. */
  public static List<Object> of(Event event) {
    ByteBuffer encoded = encoded(event);
    try {
      return encoded == null ? List.of() : DECODER.decode(encoded).getFacts();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<Header> headers(Event event) {
    ByteBuffer encoded = encoded(event);
    return encoded == null
        ? List.of()
        : List.of(new RecordHeader(HEADER, Contents.join(List.of(encoded))));
  }

  /** A record of the events topic, with its facts; null for a tombstone. */
  public static @Nullable Event read(Wire wire, ConsumerRecord<?, byte[]> record) {
    Event event = wire.event(record.value());
    Header header = record.headers().lastHeader(HEADER);
    return event == null || header == null
        ? event
        : new Carrier(event, ByteBuffer.wrap(header.value()));
  }

  static @Nullable ByteBuffer encoded(Event event) {
    return event instanceof Carrier carrier && carrier.facts != null
        ? carrier.facts.duplicate()
        : null;
  }
}
