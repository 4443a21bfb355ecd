package dev.skillstream.metering;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.skillstream.caller.Caller;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.Failure;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.usage.SkillUsed;
import dev.skillstream.wire.UsageKind;
import dev.skillstream.wire.UsageLimits;
import dev.skillstream.wire.Words;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Takes uses of skills. The protocols call it, and not the read path, which cannot tell an agent
 * from a person who browses.
 */
public final class UsageRecorder {
  static final int USES_A_MINUTE = 30_000;

  /** Anything else could be a prompt or a path that a careless producer has put there. */
  private static final Pattern AGENT = Pattern.compile("[\\w][\\w. -]{0,39}");

  private final Reads reads;
  private final @Nullable UsageChannel channel;

  /** What each user has sent in the minute since their first batch. */
  private final LoadingCache<String, AtomicInteger> sent =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .expireAfterWrite(Duration.ofMinutes(1))
          .build(userId -> new AtomicInteger());

  /** Without a channel, nothing is recorded. */
  public UsageRecorder(Reads reads, @Nullable UsageChannel channel) {
    this.reads = reads;
    this.channel = channel;
  }

  /** An agent has been given a skill's text. */
  public void read(Caller caller, Skill skill, @Nullable String agent) {
    offer(skill.vaultId(), skill.id(), skill.version(), caller.id(), agent, UsageKind.READ);
  }

  /** Someone has downloaded a skill through a share link that {@code maker} made. */
  public void shared(Caller maker, Bundle.Entry skill) {
    offer(
        maker.vault(skill.vault()).id(), skill.id(), skill.version(), null, null, UsageKind.SHARED);
  }

  /**
   * Takes a caller's own uses, and returns once they are stored. It drops those of skills that the
   * caller cannot read and of skills that never were alike, so the answer tells nothing about
   * either.
   */
  public UsageMessages.UsageReceipt record(Caller caller, List<UsageMessages.ReportedUse> uses) {
    if (channel == null) {
      return new UsageMessages.UsageReceipt(0, uses.size());
    }
    admit(caller, uses.size());
    Instant now = Instant.now();
    Map<String, HistoryQueries.Version> skills =
        reads.read(
            caller,
            reading -> {
              Map<String, HistoryQueries.Version> found = new HashMap<>();
              uses.stream()
                  .map(UsageMessages.ReportedUse::skill)
                  .distinct()
                  .forEach(skill -> find(reading, skill).ifPresent(last -> found.put(skill, last)));
              return found;
            });
    List<SkillUsed> accepted = new ArrayList<>();
    for (UsageMessages.ReportedUse use : uses) {
      HistoryQueries.Version last = skills.get(use.skill());
      Instant time = requireNonNullElse(use.time(), now);
      if (last != null
          && requireNonNullElse(use.version(), 0) <= last.version()
          && UsageLimits.isCountable(time, now)) {
        accepted.add(
            new SkillUsed(
                use.id(),
                last.vaultId(),
                last.skillId(),
                use.version(),
                time.isAfter(now) ? now : time,
                caller.id(),
                nameOf(use.agent()),
                Words.of(use.how())));
      }
    }
    channel.send(accepted);
    return new UsageMessages.UsageReceipt(accepted.size(), uses.size() - accepted.size());
  }

  private void admit(Caller caller, int uses) {
    // An empty batch costs a request all the same.
    int cost = Math.max(1, uses);
    AtomicInteger count = sent.get(caller.id());
    if (count.addAndGet(cost) > USES_A_MINUTE) {
      count.addAndGet(-cost);
      throw new Failure(
          Failure.Kind.OVERLOADED,
          "One user may send " + USES_A_MINUTE + " uses a minute; send these again later");
    }
  }

  /** A copy of a deleted skill can still be in use. */
  private static Optional<HistoryQueries.Version> find(Reading reading, String skill) {
    int slash = skill.indexOf('/');
    try {
      return Optional.of(
          reading.lastVersion(
              skill.substring(slash + 1), slash < 0 ? null : skill.substring(0, slash)));
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.NOT_FOUND && failure.kind() != Failure.Kind.CONFLICT) {
        throw failure;
      }
      return Optional.empty();
    }
  }

  private void offer(
      String vaultId,
      String skillId,
      int version,
      @Nullable String userId,
      @Nullable String agent,
      UsageKind how) {
    if (channel != null) {
      channel.offer(
          new SkillUsed(
              UUID.randomUUID().toString(),
              vaultId,
              skillId,
              version,
              Instant.now(),
              userId,
              nameOf(agent),
              Words.of(how)));
    }
  }

  private static @Nullable String nameOf(@Nullable String agent) {
    return agent != null && AGENT.matcher(agent).matches() ? agent : null;
  }
}
