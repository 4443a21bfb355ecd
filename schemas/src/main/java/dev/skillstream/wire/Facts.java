package dev.skillstream.wire;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.event.Event;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.fact.FactList;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericContainer;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * What a command established that the released event schema has no words for: shares, invitations,
 * identities and token limits. Facts travel in headers of the command's last event, where older
 * readers do not look, and so share its order and its transaction.
 */
public final class Facts {
  /** Holds one {@link FactList}. No kind of fact is ever added to it. */
  public static final String HEADER = "skillstream.facts";

  /** Holds one fact of any later kind, with a schema id. An event may have several. */
  public static final String FACT_HEADER = "skillstream.fact";

  private static final Set<String> LISTED =
      FactList.getClassSchema().getField("facts").schema().getElementType().getTypes().stream()
          .map(Schema::getFullName)
          .collect(Collectors.toUnmodifiableSet());

  private static final SpecificData MODEL = AvroModel.create();
  private static final BinaryMessageEncoder<FactList> ENCODER =
      new BinaryMessageEncoder<>(MODEL, FactList.getClassSchema());
  private static final BinaryMessageDecoder<FactList> DECODER =
      new BinaryMessageDecoder<>(MODEL, FactList.getClassSchema());

  private Facts() {}

  /** An event with its headers, which a backup holds as two more fields. */
  @SuppressWarnings("serial")
  static final class Carrier extends Event {
    private static final int FIELD = Event.getClassSchema().getFields().size();
    @Nullable ByteBuffer facts;

    /** As {@link FactHeader} holds them in memory. */
    List<Object> later = List.of();

    Carrier() {}

    Carrier(Event event, @Nullable ByteBuffer facts, List<Object> later) {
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
      this.later = later;
    }

    @Override
    public @Nullable Object get(int field) {
      if (field == FIELD + 1) {
        // Avro's reader refills the list that it finds in a field, so it must be a mutable one.

        return later.stream()
            .map(FactHeader::toBackup)
            .collect(Collectors.toCollection(ArrayList::new));
      }
      return field == FIELD ? facts : super.get(field);
    }

    @Override
    public void put(int field, Object value) {
      if (field == FIELD) {
        facts = (ByteBuffer) value;
      } else if (field == FIELD + 1) {
        later =
            ((List<?>) value)
                .stream().map(fact -> FactHeader.fromBackup((ByteBuffer) fact)).toList();
      } else {
        super.put(field, value);
      }
    }

    @Override
    public org.apache.avro.@Nullable Conversion<?> getConversion(int field) {
      return field >= FIELD ? null : super.getConversion(field);
    }
  }

  /** The body of an event that is there only to carry facts. It changes nothing for any reader. */
  public static TargetWatched blank(String vaultId) {
    return new TargetWatched(vaultId, vaultId, false);
  }

  public static Event attach(Event event, List<Object> facts) {
    Map<Boolean, List<Object>> listed =
        facts.stream()
            .collect(Collectors.partitioningBy(fact -> LISTED.contains(fact.getClass().getName())));
    List<Object> released = requireNonNull(listed.get(true));
    try {
      return facts.isEmpty()
          ? event
          : new Carrier(
              event,
              released.isEmpty() ? null : ENCODER.encode(new FactList(released)),
              requireNonNull(listed.get(false)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Every fact that this version knows: those of {@link #of}, then the later kinds. A later version
   * may return kinds that a caller has not heard of, so skip those.
   */
  public static List<Object> all(Event event) {
    return later(event).isEmpty()
        ? of(event)
        : Stream.concat(
                of(event).stream(),
                later(event).stream().filter(GenericContainer.class::isInstance))
            .toList();
  }

  /** Whether an event of a backup holds a kind of fact that only a later version knows. */
  public static boolean needLaterVersion(Event event) {
    return later(event).stream()
        .anyMatch(fact -> fact instanceof ByteBuffer bytes && FactHeader.isSingleObject(bytes));
  }

  /** The facts in the {@link #HEADER}; empty for nearly every event. */
  public static List<Object> of(Event event) {
    ByteBuffer encoded = encoded(event);
    try {
      return encoded == null ? List.of() : DECODER.decode(encoded).getFacts();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The headers for all of an event's facts. */
  public static List<Header> headers(Wire wire, Event event) {
    return Stream.concat(
            headers(event).stream(),
            later(event).stream()
                .map(fact -> new RecordHeader(FACT_HEADER, FactHeader.write(wire, fact))))
        .toList();
  }

  /** The {@link #HEADER} alone, if the event needs it. */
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
    List<Object> later = new ArrayList<>();
    record
        .headers()
        .headers(FACT_HEADER)
        .forEach(
            fact ->
                later.add(FactHeader.read(wire, requireNonNullElse(fact.value(), new byte[0]))));
    return event == null || (header == null && later.isEmpty())
        ? event
        : new Carrier(event, header == null ? null : ByteBuffer.wrap(header.value()), later);
  }

  static List<Object> later(Event event) {
    return event instanceof Carrier carrier ? carrier.later : List.of();
  }

  static @Nullable ByteBuffer encoded(Event event) {
    return event instanceof Carrier carrier && carrier.facts != null
        ? carrier.facts.duplicate()
        : null;
  }
}
