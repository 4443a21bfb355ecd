package dev.skillstream.catalog;

import dev.skillstream.counting.UsageCounter;
import dev.skillstream.metering.UsageChannel;
import dev.skillstream.tables.Database;
import dev.skillstream.usage.SkillUsed;
import java.time.Instant;
import java.util.List;

/** Stands for the usage topic and its projector: the real counter gets each use at once. */
record CountingChannel(Database database) implements UsageChannel {
  @Override
  public void offer(SkillUsed use) {
    send(List.of(use));
  }

  @Override
  public void send(List<SkillUsed> uses) {
    database.write(sql -> new UsageCounter(sql, Instant.now()).count(uses));
  }
}
