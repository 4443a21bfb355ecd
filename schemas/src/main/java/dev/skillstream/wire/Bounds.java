package dev.skillstream.wire;

import java.io.EOFException;
import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;

/**
 * Walks encoded Avro without building anything. Avro's readers allocate whatever length a record
 * claims, so a few bytes could otherwise exhaust the heap.
 */
final class Bounds {
  private static final int MAX_ITEMS = 1_000_000;
  private static final int MAX_DEPTH = 32;

  private Bounds() {}

  static void check(Schema schema, BinaryDecoder in) throws IOException {
    skip(schema, in, 0);
    if (!in.isEnd()) {
      throw new IOException("bytes follow its end");
    }
  }

  private static void skip(Schema schema, BinaryDecoder in, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw new IOException("it is nested too deeply");
    }
    switch (schema.getType()) {
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          skip(field.schema(), in, depth + 1);
        }
      }
      case UNION -> skip(schema.getTypes().get(in.readIndex()), in, depth + 1);
      case ARRAY, MAP -> skipItems(schema, in, depth);
      case STRING, BYTES -> {
        long length = in.readLong();
        if (length < 0 || length > in.inputStream().available()) {
          throw new EOFException();
        }
        in.skipFixed((int) length);
      }
      default -> org.apache.avro.generic.GenericDatumReader.skip(schema, in);
    }
  }

  private static void skipItems(Schema schema, BinaryDecoder in, int depth) throws IOException {
    boolean map = schema.getType() == Schema.Type.MAP;
    long total = 0;
    for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
      total += count;
      if (total > MAX_ITEMS) {
        throw new IOException("it claims " + total + " items");
      }
      for (long i = 0; i < count; i++) {
        if (map) {
          skip(Schema.create(Schema.Type.STRING), in, depth);
        }
        skip(map ? schema.getValueType() : schema.getElementType(), in, depth + 1);
      }
    }
  }
}
