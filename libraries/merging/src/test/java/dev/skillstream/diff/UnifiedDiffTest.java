package dev.skillstream.diff;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class UnifiedDiffTest {
  @Test
  void aSmallChangeInAHugeTextIsOneSmallHunk() {
    String lines = "a\n".repeat(200_000);
    assertThat(UnifiedDiff.of("f", lines + "old\n" + lines, lines + "new\n" + lines))
        .isEqualTo("--- a/f\n+++ b/f\n@@ -200001,1 +200001,1 @@\n-old\n+new\n");
  }

  @Test
  void filesShareOneBudgetAndAreStillShownWhenItIsSpent() {
    UnifiedDiff diff = new UnifiedDiff();
    String before = "old\n" + "same\n".repeat(10) + "old\n";
    String after = before.replace("old", "new");
    assertThat(diff.next("f", before, after)).doesNotContain("-same");
    diff.next("hard", shuffled(1), shuffled(2));
    assertThat(diff.next("f", before, after)).contains("-old\n-same", "+same\n+new");
  }

  private static String shuffled(long seed) {
    return new Random(seed)
        .ints(20_000, 0, 5_000)
        .mapToObj(n -> n + "\n")
        .collect(Collectors.joining());
  }
}
