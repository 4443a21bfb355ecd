package dev.skillstream.diff;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MarkedDiffTest {
  private static Stream<String> rows(String unified) {
    return MarkedDiff.of(unified).rows().stream()
        .map(
            row ->
                "%s %d %d ".formatted(row.kind(), row.before(), row.after())
                    + row.pieces().stream()
                        .map(piece -> piece.changed() ? "<" + piece.text() + ">" : piece.text())
                        .collect(Collectors.joining()));
  }

  @Test
  void changedWordsAreMarkedAndALineThatLooksLikeAHeaderIsALine() {
    assertThat(
            rows(
                UnifiedDiff.of("a.md", "same\nrun the old tests\n", "same\nrun all new tests\n")
                    + "Binary file b.png differs\n"
                    + UnifiedDiff.of("c.sql", "-- a/x\n", "++ b/y\n")
                    + UnifiedDiff.of("d.md", null, "new")
                    + "+link a -> b\n"))
        .containsExactly(
            "FILE 0 0 a.md",
            "SAME 1 1 same",
            "REMOVED 2 0 run <the old> tests",
            "ADDED 0 2 run <all new> tests",
            "NOTE 0 0 Binary file b.png differs",
            "FILE 0 0 c.sql",
            "REMOVED 1 0 <-- a>/<x>",
            "ADDED 0 1 <++ b>/<y>",
            "FILE 0 0 d.md (added)",
            "ADDED 0 1 new",
            "ADDED 0 0 link a -> b");
  }

  @Test
  void aLongDiffSaysThatItIsCut() {
    assertThat(MarkedDiff.of(UnifiedDiff.of("a", null, "x\n".repeat(5_000))).cut()).isTrue();
    assertThat(MarkedDiff.of("")).isEqualTo(new MarkedDiff(List.of(), false));
  }
}
