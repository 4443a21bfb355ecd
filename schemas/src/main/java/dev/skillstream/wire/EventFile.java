package dev.skillstream.wire;

import dev.skillstream.event.Event;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.jspecify.annotations.Nullable;

/**
 * Events in a file: an Avro container, which carries its own schema, inside gzip, whose checksum
 * shows a file that was cut short or damaged. Backups have this format.
 */
public final class EventFile {
  /** An event and its {@link Facts}. A reader that knows only events skips the last two fields. */
  private static final Schema WITH_FACTS = withFacts();

  /** The key, in the container's metadata, of a backup's usage totals. Earlier readers skip it. */
  private static final String USAGE = "skillstream.usage";

  private EventFile() {}

  private static Schema withFacts() {
    Schema event = Event.getClassSchema();
    return Schema.createRecord(
        event.getName(),
        event.getDoc(),
        event.getNamespace(),
        false,
        Stream.concat(
                event.getFields().stream().map(field -> new Schema.Field(field, field.schema())),
                Stream.of(
                    new Schema.Field(
                        "facts",
                        org.apache.avro.SchemaBuilder.nullable().bytesType(),
                        "A FactList, in single-object encoding.",
                        Schema.Field.NULL_DEFAULT_VALUE),
                    new Schema.Field(
                        "laterFacts",
                        Schema.createArray(Schema.create(Schema.Type.BYTES)),
                        "Each in single-object encoding, or as its header was if the writer did not"
                            + " know it.",
                        List.of())))
            .toList());
  }

  /**
   * Writes events. Only {@link #finish} makes the file valid, so a failure cannot pass for the end.
   */
  public static final class Writer {
    private final GZIPOutputStream gzip;
    private final DataFileWriter<Event> avro;

    /** Leaves the facts out. */
    public Writer(OutputStream out) throws IOException {
      this(out, Event.getClassSchema(), null);
    }

    public static Writer ofBackup(OutputStream out) throws IOException {
      return new Writer(out, WITH_FACTS, null);
    }

    /** With the usage totals, which no event holds. {@link #usageIn} gives them back. */
    public static Writer ofBackup(OutputStream out, byte @Nullable [] usage) throws IOException {
      return new Writer(out, WITH_FACTS, usage);
    }

    private Writer(OutputStream out, Schema schema, byte @Nullable [] usage) throws IOException {
      gzip = new GZIPOutputStream(out, 64 * Limits.KIB);
      avro = new DataFileWriter<Event>(new SpecificDatumWriter<>(schema, AvroModel.create()));
      if (usage != null) {
        avro.setMeta(USAGE, usage);
      }
      avro.create(schema, gzip);
    }

    public void write(Event event) throws IOException {
      avro.append(new Facts.Carrier(event, Facts.encoded(event), Facts.later(event)));
    }

    public void finish() throws IOException {
      avro.flush();
      gzip.finish();
    }
  }

  /** The usage totals of a backup, as they were given to its writer; null if it has none. */
  public static byte @Nullable [] usageIn(InputStream in) throws IOException {
    try (DataFileStream<Object> file =
        new DataFileStream<>(new GZIPInputStream(in), new GenericDatumReader<>())) {
      return file.getMeta(USAGE);
    }
  }

  /** The events. Its methods throw {@link UncheckedIOException} where the file is not whole. */
  public static Iterator<Event> read(InputStream in) throws IOException {
    InputStream strict =
        new FilterInputStream(new GZIPInputStream(in, 64 * Limits.KIB)) {
          @Override
          public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
          }

          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            try {
              return super.read(buffer, offset, length);
            } catch (EOFException e) {
              // Avro would take this for the end of the events.
              throw new IOException("it ends too early", e);
            }
          }
        };

    // Avro's fast reader asks a plain Event about each field, and that has no tenth.
    SpecificData model = AvroModel.create();
    model.setFastReaderEnabled(false);
    DataFileStream<Event> events =
        checked(
            () -> new DataFileStream<>(strict, new SpecificDatumReader<>(null, WITH_FACTS, model)));
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return checked(events::hasNext);
      }

      @Override
      public Event next() {
        Event read = checked(() -> events.next(new Facts.Carrier()));
        return Facts.encoded(read) != null || !Facts.later(read).isEmpty()
            ? read
            : new Event(
                read.getVaultId(),
                read.getSequence(),
                read.getCommandId(),
                read.getActor(),
                read.getTime(),
                read.getIndex(),
                read.getLast(),
                read.getBody());
      }
    };
  }

  private interface Step<T> {
    T get() throws IOException;
  }

  private static <T> T checked(Step<T> step) {
    try {
      return step.get();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (RuntimeException e) {
      // Avro tells of damage with exceptions of many kinds.
      throw new UncheckedIOException(
          e.getCause() instanceof IOException cause ? cause : new IOException(e.getMessage(), e));
    }
  }
}
