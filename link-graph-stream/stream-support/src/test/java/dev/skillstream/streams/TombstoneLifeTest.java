package dev.skillstream.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.junit.jupiter.api.Test;

class TombstoneLifeTest {
  @Test
  void aNegativeValueMeansForEverAndAMissingOneKafkasDefault() {
    assertThat(TopicAdmin.tombstoneLife(new ConfigEntry("delete.retention.ms", "-1")))
        .isGreaterThan(Duration.ofDays(36_500));
    assertThat(TopicAdmin.tombstoneLife(null)).isEqualTo(Duration.ofDays(1));
  }
}
