package dev.skillstream.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WavesTest {
  @Test
  void aCycleIsOneGroupThatComesAfterWhatItNeeds() {
    Map<String, List<String>> needs =
        Map.of(
            "top", List.of("a"), "a", List.of("b"), "b", List.of("a", "base"), "base", List.of());
    assertThat(Waves.of(List.of("top", "a", "b", "base"), needs::get))
        .containsExactly(
            List.of(List.of("base")), List.of(List.of("b", "a")), List.of(List.of("top")));
  }

  @Test
  void aLongChainNeedsNoDeepStack() {
    assertThat(Waves.of(List.of(0), n -> n < 50_000 ? List.of(n + 1) : List.<Integer>of()))
        .hasSize(50_001);
  }
}
