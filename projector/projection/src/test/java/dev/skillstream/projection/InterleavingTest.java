package dev.skillstream.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.event.Event;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Wire;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Backups of format 1 mix the events of commands of different vaults. */
class InterleavingTest {
  private final List<Event> one = new Log("one").write("a", "d", new byte[3 * Limits.CHUNK_SIZE]);
  private final List<Event> two = new Log("two").write("b", "d", new byte[Limits.CHUNK_SIZE + 1]);
  private final List<Event> mixed =
      List.of(one.get(0), two.get(0), one.get(1), two.get(1), two.get(2), one.get(2), one.get(3));

  @Test
  void aPositionNeverLiesWithinACommand() {
    Wire wire = Wire.builtIn();
    CommandBatch batch = new CommandBatch(wire);
    for (int offset = 0; offset < mixed.size(); offset++) {
      assertThat(batch.nextOffsets()).isEmpty();
      batch.add(new ConsumerRecord<>("events", 0, offset, "", wire.encode(mixed.get(offset))));
    }
    assertThat(batch.commands()).containsExactly(two, one);
    assertThat(batch.nextOffsets()).containsEntry(0, 7L);
  }

  @Test
  void aPrivateCopyHasEveryByte(@TempDir Path folder) {
    PrivateCopy.write(folder.resolve("copy.db"), mixed.iterator(), (sql, commands) -> {});
    try (Database copy = Database.sqlite(folder.resolve("copy.db"))) {
      assertThat(copy.<Long>read(sql -> sql.number("SELECT SUM(length(bytes)) FROM content")))
          .isEqualTo(4L * Limits.CHUNK_SIZE + 1);
    }
  }

  /** Eight of these commands fill a transaction. */
  @ParameterizedTest
  @ValueSource(ints = {8, 9, 81})
  void aPrivateCopyOfSeveralTransactionsHasEachCommandOnce(int count, @TempDir Path folder) {
    Log log = new Log("long");
    IntStream.range(0, count).forEach(n -> log.write("s" + n, "d", new byte[Limits.CHUNK_SIZE]));
    List<List<Event>> derived = new ArrayList<>();

    PrivateCopy.write(
        folder.resolve("copy.db"),
        log.commands.stream().flatMap(List::stream).iterator(),
        (sql, commands) -> derived.addAll(commands));

    assertThat(derived)
        .map(command -> command.get(0).getSequence())
        .hasSize(count)
        .isSorted()
        .doesNotHaveDuplicates();
    try (Database copy = Database.sqlite(folder.resolve("copy.db"))) {
      assertThat(copy.<Long>read(sql -> sql.number("SELECT COUNT(*) FROM skill"))).isEqualTo(count);
    }
  }

  @Test
  void aFileThatEndsWithinACommandIsRefused(@TempDir Path folder) {
    assertThatThrownBy(
            () ->
                PrivateCopy.write(
                    folder.resolve("copy.db"),
                    mixed.subList(0, 6).iterator(),
                    (sql, commands) -> {}))
        .hasMessageContaining("within a command");
  }
}
