package dev.skillstream.metering;

import dev.skillstream.usage.SkillUsed;
import java.util.List;

/** The way from the API to the usage topic. */
public interface UsageChannel {
  /** Returns at once and never fails. The use is lost if it cannot be sent soon. */
  void offer(SkillUsed use);

  /**
   * Returns once the topic has the uses.
   *
   * @throws Failure if that is not known in time
   */
  void send(List<SkillUsed> uses);
}
