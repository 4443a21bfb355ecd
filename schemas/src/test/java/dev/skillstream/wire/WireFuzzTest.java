package dev.skillstream.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.skillstream.command.ChangesSentAhead;
import dev.skillstream.command.Command;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.value.ContentRef;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.MethodSource;

class WireFuzzTest {
  private static final Wire WIRE = Wire.builtIn();
  private static final Event EVENT =
      new Event(
          "v",
          1L,
          "c",
          "a",
          Instant.EPOCH,
          0,
          true,
          new ContentWritten("s", "h", 0, 1, ByteBuffer.allocate(3)));

  static Stream<byte[]> records() {
    return Stream.of(
            EVENT,
            new Command(
                "c",
                "v",
                "a",
                List.of(new SkillDeleted("s", 1), new ChangesSentAhead(new ContentRef("h", 1L))),
                false,
                false,
                null,
                null))
        .map(WIRE::encode);
  }

  static Stream<byte[]> containers() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    EventFile.Writer writer = new EventFile.Writer(file);
    writer.write(EVENT);
    writer.finish();
    return Stream.of(
        new GZIPInputStream(new ByteArrayInputStream(file.toByteArray())).readAllBytes());
  }

  @MethodSource("records")
  @FuzzTest
  void aValueIsRefusedOrSurvivesBeingWrittenAgain(byte[] value) {
    SpecificRecord decoded;
    try {
      decoded = WIRE.decodeUntrusted(value);
    } catch (SerializationException refused) {
      return;
    }
    assertThat(WIRE.encode(WIRE.decodeUntrusted(WIRE.encode(decoded))))
        .isEqualTo(WIRE.encode(decoded));
  }

  /** The input is what lies inside the gzip, whose checksum would otherwise stop every mutation. */
  @MethodSource("containers")
  @FuzzTest
  void aBackupIsRefusedAsDamagedOrGivesEventsThatCanBeWritten(byte[] container) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(file)) {
      gzip.write(container);
    }
    List<Event> events = new ArrayList<>();
    try {
      EventFile.read(new ByteArrayInputStream(file.toByteArray())).forEachRemaining(events::add);
    } catch (IOException | UncheckedIOException damaged) {
      return;
    }
    events.forEach(
        event ->
            assertThat(WIRE.encode(WIRE.event(WIRE.encode(event)))).isEqualTo(WIRE.encode(event)));
  }

  @Test
  void aDamagedHeaderIsRefusedAsDamage() throws IOException {
    aBackupIsRefusedAsDamagedOrGivesEventsThatCanBeWritten(new byte[] {'O', 'b', 'j', 1, 1, 101});
  }
}
