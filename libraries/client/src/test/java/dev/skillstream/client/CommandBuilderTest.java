package dev.skillstream.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skillstream.command.Chunk;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import org.junit.jupiter.api.Test;

class CommandBuilderTest {
  private final CommandBuilder command = new CommandBuilder("vault", "ann").id("first");

  @Test
  void aTextOfUpToOneChunkTravelsInTheCommand() {
    String text = "x".repeat(Limits.CHUNK_SIZE);

    assertThat(add(text)).isEqualTo(text);
    assertThat(command.chunks()).isEmpty();
  }

  @Test
  void aLongerTextIsSentAheadInChunks() {
    byte[] text = "x".repeat(Limits.CHUNK_SIZE + 1).getBytes(UTF_8);
    ContentRef ref = Contents.refOf(text);

    assertThat(add(text)).isEqualTo(ref);
    assertThat(command.chunks())
        .extracting(Chunk::getCommandId, Chunk::getHash, Chunk::getIndex, Chunk::getCount)
        .containsExactly(tuple("first", ref.getHash(), 0, 2), tuple("first", ref.getHash(), 1, 2));
    assertThat(Contents.join(command.chunks().stream().map(Chunk::getData).toList()))
        .isEqualTo(text);
  }

  @Test
  void aCommandHoldsHalfAMebibyteOfTextCountedInBytes() {
    String quarter = "é".repeat(128 * Limits.KIB);

    assertThat(add(quarter)).isInstanceOf(String.class);
    assertThat(add(quarter)).isInstanceOf(String.class);
    assertThat(add("x")).isInstanceOf(ContentRef.class);
  }

  @Test
  void bytesTravelInTheCommandOnlyIfTheyAreText() {
    assertThat(add("plain".getBytes(UTF_8))).isEqualTo("plain");
    assertThat(add(new byte[] {(byte) 0xff})).isInstanceOf(ContentRef.class);
  }

  @Test
  void equalContentIsSentAheadOnce() {
    add(new byte[] {(byte) 0xff});
    add(new byte[] {(byte) 0xff});

    assertThat(command.chunks()).hasSize(1);
  }

  /** Adds a file, and returns what the command holds in place of its content. */
  private Object add(Object content) {
    ResourceUpserted file =
        new ResourceUpserted("skill", null, "a.txt", null, content, null, UpsertMode.UPSERT);
    command.add(file);
    return file.getContent();
  }
}
