package dev.skillstream.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
  private long millis;

  @Test
  void aTerminalHasOneLineThatIsRedrawnTenTimesASecondAndThenCleared() {
    Screen screen = Screen.watched();

    try (ProgressLine line = line(screen, 2_000)) {
      reachAt(99, line, 1);
      reachAt(100, line, 1_500);
      reachAt(199, line, 1_600);
    }

    assertThat(screen.err()).isEqualTo(Screen.CLEAR_LINE + "Files 1,500/2,000" + Screen.CLEAR_LINE);
  }

  @Test
  void aLogGetsAPlainLineEveryTwoSeconds() {
    Screen screen = Screen.piped("");

    try (ProgressLine line = line(screen, 0)) {
      reachAt(1_999, line, 1);
      reachAt(2_000, line, 2);
      reachAt(4_000, line, 3);
    }

    assertThat(screen.err()).isEqualTo("Files 2\nFiles 3\n");
  }

  @Test
  void eachCountedItemIsAStep() {
    Screen screen = Screen.piped("");

    try (ProgressLine line = line(screen, 0)) {
      line.counting(List.of(2_000, 0).iterator()).forEachRemaining(pause -> millis += pause);
    }

    assertThat(screen.err()).isEqualTo("Files 2\n");
  }

  private ProgressLine line(Screen screen, long total) {
    return new ProgressLine(screen.terminal, "Files", total, () -> millis * 1_000_000);
  }

  private void reachAt(long time, ProgressLine line, long count) {
    millis = time;
    line.reach(count);
  }
}
