package dev.skillstream.state;

import dev.skillstream.wire.Ids;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/**
 * The store's most frequent values, as Avro primitives without a schema. No field can be added to
 * such a value: a new layout needs a new first byte, or a new space.
 */
public final class Compact {
  private Compact() {}

  public interface Writer {
    void write(BinaryEncoder out) throws IOException;
  }

  public interface Reader<T> {
    T read(BinaryDecoder in) throws IOException;
  }

  public static byte[] write(Writer writer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    try {
      writer.write(EncoderFactory.get().directBinaryEncoder(bytes, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static <T> T read(byte[] value, Reader<T> reader) {
    try {
      return reader.read(DecoderFactory.get().binaryDecoder(value, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Any text. A UUID in lower case takes 17 bytes. */
  public static void writeId(BinaryEncoder out, String id) throws IOException {
    boolean uuid = Ids.isUuid(id) && Ids.normal(id).equals(id);
    out.writeBoolean(uuid);
    if (uuid) {
      UUID value = UUID.fromString(id);
      out.writeFixed(
          ByteBuffer.allocate(16)
              .putLong(value.getMostSignificantBits())
              .putLong(value.getLeastSignificantBits())
              .array());
    } else {
      out.writeString(id);
    }
  }

  public static String readId(BinaryDecoder in) throws IOException {
    if (!in.readBoolean()) {
      return in.readString();
    }
    ByteBuffer bytes = ByteBuffer.allocate(16);
    in.readFixed(bytes.array());
    return new UUID(bytes.getLong(), bytes.getLong()).toString();
  }
}
