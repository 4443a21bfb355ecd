package dev.skillstream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;

class CommitPaceTest {
  private static final Duration USUAL = Duration.ofMillis(100);

  private final CommitPace pace = new CommitPace();
  private final MockProcessorContext<String, String> context = new MockProcessorContext<>();
  private Duration waited = Duration.ZERO;

  @Test
  void loneCommandsAreCommittedAtOnce() {
    assertThat(commitsInPollOf(1)).containsExactly(1);
    assertThat(commitsInPollOf(1)).containsExactly(1);
  }

  @Test
  void aBatchIsCommittedWhenItRunsDry() {
    assertThat(commitsInPollOf(10)).containsExactly(10);
  }

  @Test
  void afterABatchAFewRecordsWaitForOneBriefPoll() {
    commitsInPollOf(10);

    assertThat(commitsInPollOf(2)).isEmpty();
    assertThat(waited).isEqualTo(USUAL);
    assertThat(commitsInPollOf(5)).containsExactly(5);
    assertThat(waited).isEqualTo(Duration.ofMillis(3));
    assertThat(context.scheduledPunctuators())
        .singleElement()
        .matches(reminder -> reminder.cancelled());
  }

  @Test
  void theWaitingRecordsAreCommittedOnceThatPollHasBroughtNothing() {
    commitsInPollOf(10);
    commitsInPollOf(2);
    Punctuator reminder = context.scheduledPunctuators().get(0).getPunctuator();

    reminder.punctuate(0);
    assertThat(context.committed()).isFalse();
    commitsInPollOf(0);
    reminder.punctuate(0);
    assertThat(context.committed()).isTrue();
  }

  @Test
  void aLongBacklogIsNeitherSplitNorKeptWaiting() {
    commitsInPollOf(10);

    assertThat(commitsInPollOf(200)).containsExactly(200);
  }

  @Test
  void aFewDozenRecordsAreCommittedInParts() {
    assertThat(commitsInPollOf(80)).startsWith(32, 64);
  }

  /**
   * Polls so many records and processes them. Returns after which of them a commit was asked for.
   */
  private List<Integer> commitsInPollOf(int count) {
    ConsumerRecord<byte[], byte[]> record =
        new ConsumerRecord<>("commands", 0, 0, new byte[0], new byte[0]);
    pace.poll(
        USUAL,
        timeout -> {
          waited = timeout;
          return count == 0
              ? ConsumerRecords.empty()
              : new ConsumerRecords<>(
                  Map.of(new TopicPartition("commands", 0), Collections.nCopies(count, record)),
                  Map.of());
        });
    List<Integer> commits = new ArrayList<>();
    for (int number = 1; number <= count; number++) {
      pace.afterRecord(context);
      if (context.committed()) {
        commits.add(number);
        context.resetCommit();
      }
    }
    return commits;
  }
}
