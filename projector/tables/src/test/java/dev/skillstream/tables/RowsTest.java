package dev.skillstream.tables;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RowsTest {
  @SuppressWarnings("ArrayRecordComponent") // Only its type is used.
  record WithContent(String hash, byte[] bytes) {}

  record WithMetadata(String id, String metadata) implements Sql.LargeRow {}

  record WithIds(String id, String vaultId) {}

  @Test
  void theLargerARowCanBeTheFewerAreFetchedAtOnce() {
    assertThat(
            Stream.of(
                    byte[].class,
                    WithContent.class,
                    WithMetadata.class,
                    WithIds.class,
                    String.class)
                .map(type -> Rows.of(type).fetchSize()))
        .containsExactly(4, 4, 64, 256, 256);
  }
}
