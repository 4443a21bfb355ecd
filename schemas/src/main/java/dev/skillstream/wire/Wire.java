package dev.skillstream.wire;

import dev.skillstream.command.Chunk;
import dev.skillstream.command.Command;
import dev.skillstream.event.Event;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.GraphDetails;
import dev.skillstream.graph.GraphEntry;
import dev.skillstream.outcome.DeadLetter;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.usage.SkillUsed;
import dev.skillstream.value.LinkDelta;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/** Encodes and decodes record values: a zero byte, a 4-byte schema id, then Avro. Thread-safe. */
public final class Wire {
  private static final int HEADER = 5;
  private static final List<Schema> TYPES =
      List.of(
          Command.getClassSchema(),
          Chunk.getClassSchema(),
          Event.getClassSchema(),
          LinkDelta.getClassSchema(),
          Outcome.getClassSchema(),
          DeadLetter.getClassSchema(),
          GraphEntry.getClassSchema(),
          GraphChange.getClassSchema(),
          OutcomeDetails.getClassSchema(),
          GraphDetails.getClassSchema(),
          SkillUsed.getClassSchema());

  private final SchemaRegistry registry;
  private final SpecificData model = AvroModel.create();
  private final Map<Schema, Writer> writers = new ConcurrentHashMap<>();
  private final Map<Integer, SpecificDatumReader<SpecificRecord>> readers =
      new ConcurrentHashMap<>();

  private final SpecificDatumReader<SpecificRecord> events =
      new SpecificDatumReader<>(Event.getClassSchema(), Event.getClassSchema(), model);

  /**
   * Later schemas only append kinds of change. A command is written under the oldest schema that
   * has all of its changes, so that as many versions as possible can read it.
   */
  private static final class CommandSchemas {
    static final List<Schema> OLDEST_FIRST =
        new BuiltInRegistry()
            .all().stream().filter(schema -> schema.getName().equals("Command")).toList();

    static Schema oldestFor(Command command) {
      return OLDEST_FIRST.stream()
          .filter(
              schema ->
                  command.getChanges().stream()
                      .allMatch(
                          change ->
                              schema
                                      .getField("changes")
                                      .schema()
                                      .getElementType()
                                      .getIndexNamed(change.getClass().getName())
                                  != null))
          .findFirst()
          .orElse(command.getSchema());
    }
  }

  private record Writer(int id, DatumWriter<SpecificRecord> avro) {}

  public Wire(SchemaRegistry registry) {
    this.registry = registry;
  }

  /** For stores that use no external registry. */
  public static Wire builtIn() {
    return new Wire(new BuiltInRegistry());
  }

  /**
   * Asks a server's registry, such as {@code http://127.0.0.1:3000/registry}, for the schema of
   * each id once. It can therefore read records that were written under a later version's ids.
   */
  public static Wire fetchingFrom(String registryUrl) {
    return new Wire(new RemoteRegistry(registryUrl));
  }

  /** The schemas that appear as record values, and those of the details in their headers. */
  public static List<Schema> types() {
    return TYPES;
  }

  public SchemaRegistry registry() {
    return registry;
  }

  public byte[] encode(SpecificRecord record) {
    Writer writer =
        writers.computeIfAbsent(
            record instanceof Command command
                ? CommandSchemas.oldestFor(command)
                : record.getSchema(),
            schema ->
                new Writer(
                    registry.idOf(schema), new SpecificDatumWriter<>(record.getSchema(), model)));
    ByteArrayOutputStream out = new ByteArrayOutputStream(512);
    out.writeBytes(ByteBuffer.allocate(HEADER).put((byte) 0).putInt(writer.id()).array());
    try {
      writer.avro().write(record, EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /** Decodes a value that the topology wrote. */
  public <T extends SpecificRecord> T decode(byte[] value, Class<T> type) {
    return type.cast(read(value, false));
  }

  /**
   * Decodes a value of the events topic; null for a tombstone. Events have one schema for good, so
   * its id is not looked at, and a log that was written under the ids of two registries reads
   * whole.
   */
  public @Nullable Event event(byte @Nullable [] value) {
    return value == null ? null : (Event) read(events, value, false);
  }

  /**
   * Decodes a value that anyone may have written, allocating no more than its length warrants.
   *
   * @throws SerializationException if it is not a whole record of a known schema
   */
  public SpecificRecord decodeUntrusted(byte @Nullable [] value) {
    if (value == null) {
      throw new SerializationException("the value is null");
    }
    return read(value, true);
  }

  /** A serde for stock Kafka producers, consumers and Streams applications. */
  public <T extends SpecificRecord> Serde<T> serde(Class<T> type) {
    return Serdes.serdeFrom(
        (topic, record) -> record == null ? null : encode(record),
        (topic, value) -> value == null ? null : decode(value, type));
  }

  private SpecificRecord read(byte[] value, boolean checkBounds) {
    if (value.length < HEADER || value[0] != 0) {
      throw new SerializationException("the value does not start with a zero byte and a schema id");
    }
    return read(
        readers.computeIfAbsent(ByteBuffer.wrap(value).getInt(1), this::readerFor),
        value,
        checkBounds);
  }

  private static SpecificRecord read(
      SpecificDatumReader<SpecificRecord> reader, byte[] value, boolean checkBounds) {
    try {
      if (checkBounds) {
        Bounds.check(reader.getSchema(), body(value));
      }
      return reader.read(null, body(value));
    } catch (IOException | RuntimeException e) {
      String cause = e instanceof EOFException ? "it ends too early" : e.getMessage();
      throw new SerializationException(
          "the value is not a valid " + reader.getSchema().getName() + ": " + cause, e);
    }
  }

  private static BinaryDecoder body(byte[] value) {
    return DecoderFactory.get().binaryDecoder(value, HEADER, value.length - HEADER, null);
  }

  private SpecificDatumReader<SpecificRecord> readerFor(int id) {
    Schema written = registry.schemaOf(id);
    if (written == null) {
      throw new SerializationException("schema id " + id + " is unknown");
    }
    return TYPES.stream()
        .filter(type -> type.getFullName().equals(written.getFullName()))
        .findFirst()
        .map(type -> new SpecificDatumReader<SpecificRecord>(written, type, model))
        .orElseThrow(
            () -> new SerializationException("schema id " + id + " is not a Skillstream schema"));
  }
}
