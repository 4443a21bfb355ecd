package dev.skillstream.wire;

import static java.util.Objects.requireNonNull;

import dev.skillstream.fact.FactList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericContainer;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.message.SchemaStore;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;

/**
 * The facts that came after the released {@link FactList}. Each has a header of its own, framed
 * like a record's value, so a reader can skip those that it does not know.
 *
 * <p>In memory such a fact is an Avro record, or the header's bytes if this version does not know
 * it. A backup holds a record in single-object encoding, since the store that it is restored into
 * may give the schema another id.
 */
final class FactHeader {
  private static final String NAMESPACE = FactList.getClassSchema().getNamespace();
  private static final int FRAMING = 5;
  private static final SpecificData MODEL = AvroModel.create();
  private static final SchemaStore.Cache SHIPPED = new SchemaStore.Cache();

  /** The latest schema of each kind of fact, by its full name. */
  private static final Map<String, Schema> LATEST = latest();

  private FactHeader() {}

  private static Map<String, Schema> latest() {
    Map<String, Schema> latest = new HashMap<>();
    for (Schema schema : new BuiltInRegistry().all()) {
      if (schema.getNamespace().equals(NAMESPACE)) {
        SHIPPED.addSchema(schema);
        latest.put(schema.getFullName(), schema);
      }
    }
    return Map.copyOf(latest);
  }

  static Object read(Wire wire, byte[] header) {
    Schema written =
        header.length < FRAMING || header[0] != 0
            ? null
            : wire.registry().schemaOf(ByteBuffer.wrap(header).getInt(1));
    return written == null || !LATEST.containsKey(written.getFullName())
        ? ByteBuffer.wrap(header)
        : decode(written, header, FRAMING);
  }

  static byte[] write(Wire wire, Object fact) {
    return fact instanceof GenericContainer record
        ? encode(
            ByteBuffer.allocate(FRAMING)
                .put((byte) 0)
                .putInt(wire.registry().idOf(shippedSchemaOf(record))),
            record)
        : Contents.join(List.of((ByteBuffer) fact));
  }

  static ByteBuffer toBackup(Object fact) {
    if (!(fact instanceof GenericContainer record)) {
      return ((ByteBuffer) fact).duplicate();
    }
    return ByteBuffer.wrap(
        encode(
            ByteBuffer.allocate(2 + Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0xC3)
                .put((byte) 1)
                .putLong(SchemaNormalization.parsingFingerprint64(shippedSchemaOf(record))),
            record));
  }

  static Object fromBackup(ByteBuffer stored) {
    byte[] bytes = Contents.join(List.of(stored));
    Schema written =
        isSingleObject(stored)
            ? SHIPPED.findByFingerprint(
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2))
            : null;
    return written == null ? ByteBuffer.wrap(bytes) : decode(written, bytes, 2 + Long.BYTES);
  }

  static boolean isSingleObject(ByteBuffer bytes) {
    return bytes.remaining() >= 2 + Long.BYTES && bytes.get(bytes.position()) == (byte) 0xC3;
  }

  private static Schema shippedSchemaOf(GenericContainer fact) {
    return requireNonNull(
        LATEST.get(fact.getSchema().getFullName()),
        () -> fact.getSchema().getName() + " has no file in the registry folder");
  }

  private static byte[] encode(ByteBuffer prefix, GenericContainer fact) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(Contents.join(List.of(prefix.flip())));
    try {
      new SpecificDatumWriter<>(fact.getSchema(), MODEL)
          .write(fact, EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  private static Object decode(Schema written, byte[] bytes, int start) {
    // The schema of a generated class asks for Java strings, which the shipped one does not.
    Class<?> generated = MODEL.getClass(written);
    Schema wanted =
        generated == null ? LATEST.get(written.getFullName()) : MODEL.getSchema(generated);
    try {
      return new SpecificDatumReader<>(written, wanted, MODEL)
          .read(null, DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
