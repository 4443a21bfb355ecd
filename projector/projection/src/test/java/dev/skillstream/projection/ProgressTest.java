package dev.skillstream.projection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.tables.Database;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ProgressTest {
  @Test
  @Timeout(60)
  void aWaiterEndsTheProjectorsPauseAndAPastOneDoesNot(@TempDir Path folder) throws Exception {
    try (Database database = Database.sqlite(folder.resolve("tables.db"))) {
      Progress progress = new Progress(database);
      FutureTask<Boolean> shown =
          new FutureTask<>(() -> progress.await("vault", 1, Duration.ofHours(1)));
      new Thread(shown).start();

      assertThat(progress.awaitWaiter(Duration.ofHours(1))).isTrue();
      assertThat(progress.awaitWaiter(Duration.ZERO)).isTrue();

      progress.advance("vault", 1);
      assertThat(shown.get()).isTrue();
      assertThat(progress.awaitWaiter(Duration.ZERO)).isFalse();
    }
  }
}
