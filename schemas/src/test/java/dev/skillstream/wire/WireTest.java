package dev.skillstream.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.command.Command;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.event.Event;
import dev.skillstream.event.MemberLeft;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
  private final Wire wire = Wire.builtIn();
  private final Command command =
      new Command("c", "v", "a", List.of(new SkillDeleted("s", null)), false, false, null, null);

  @Test
  void aValueIsAZeroByteTheSchemaIdAndAvro() {
    assertThat(HexFormat.of().formatHex(wire.encode(command)))
        .isEqualTo("0000000001" + "026302760261" + "020402730000" + "00000000");
    assertThat(wire.decodeUntrusted(wire.encode(command))).isEqualTo(command);
  }

  @Test
  void everyTruncationIsRefused() {
    byte[] whole = wire.encode(command);
    for (int length = 0; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> wire.decodeUntrusted(cut))
          .isInstanceOf(SerializationException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0000000001feffffff07",
        "0000000001026302760261feffffff07",
        "00000003e700",
        "7b7d7b7d7b7d"
      })
  void absurdLengthsUnknownIdsAndOtherFormatsAreRefused(String hex) {
    assertThatThrownBy(() -> wire.decodeUntrusted(HexFormat.of().parseHex(hex)))
        .isInstanceOf(SerializationException.class);
  }

  @Test
  void derivedIdsAreStableVersion8Uuids() {
    UUID id = UUID.fromString(Ids.derive("vault", "command", "0"));
    assertThat(List.of(id.version(), id.variant())).containsExactly(8, 2);
    assertThat(Ids.derive("vault", "command", "0"))
        .isEqualTo(id.toString())
        .isNotEqualTo(Ids.derive("vault", "command0", ""));
  }

  @Test
  void anEventFileThatIsCutAnywhereIsNotTakenForAShorterOne() throws IOException {
    Event event = new Event("v", 1L, "c", "a", Instant.EPOCH, 0, true, new MemberLeft("u"));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    EventFile.Writer writer = new EventFile.Writer(out);
    writer.write(event);
    writer.finish();
    assertThat(EventFile.read(new ByteArrayInputStream(out.toByteArray())))
        .toIterable()
        .containsExactly(event);
    for (int missing = 1; missing < 200; missing++) {
      InputStream cut = new ByteArrayInputStream(out.toByteArray(), 0, out.size() - missing);
      assertThatThrownBy(() -> EventFile.read(cut).forEachRemaining(read -> {}))
          .isInstanceOfAny(IOException.class, UncheckedIOException.class);
    }
  }
}
