package dev.skillstream.state;

import dev.skillstream.wire.AvroModel;
import dev.skillstream.wire.BuiltInRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.message.SchemaStore;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/**
 * Encodes the store's values in Avro's single-object form. Its fingerprint names the writer's
 * schema, so entries stay readable after an upgrade and do not depend on any registry's ids.
 */
public final class StateCodec {
  private final SpecificData model = AvroModel.create();
  private final SchemaStore.Cache released = new SchemaStore.Cache();
  private final Map<Class<?>, BinaryMessageEncoder<SpecificRecord>> encoders =
      new ConcurrentHashMap<>();
  private final Map<Class<?>, BinaryMessageDecoder<SpecificRecord>> decoders =
      new ConcurrentHashMap<>();

  public StateCodec() {
    new BuiltInRegistry().all().forEach(this::learn);
  }

  public byte[] encode(SpecificRecord record) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(256);
    try {
      encoders
          .computeIfAbsent(
              record.getClass(), type -> new BinaryMessageEncoder<>(model, record.getSchema()))
          .encode(record, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  public <T extends SpecificRecord> T decode(byte[] value, Class<T> type) {
    try {
      return type.cast(
          decoders
              .computeIfAbsent(
                  type, same -> new BinaryMessageDecoder<>(model, model.getSchema(type), released))
              .decode(value));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void learn(Schema schema) {
    switch (schema.getType()) {
      case RECORD -> {
        released.addSchema(schema);
        schema.getFields().forEach(field -> learn(field.schema()));
      }
      case UNION -> schema.getTypes().forEach(this::learn);
      case ARRAY -> learn(schema.getElementType());
      default -> {}
    }
  }
}
