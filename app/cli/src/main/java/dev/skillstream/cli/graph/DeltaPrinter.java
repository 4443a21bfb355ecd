package dev.skillstream.cli.graph;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.DeltaView;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Codec;
import dev.skillstream.remote.Refused;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints link deltas. */
final class DeltaPrinter implements FeedFollower.Printer {
  private static final Duration NAMES_LAST = Duration.ofSeconds(5);

  private final Session session;
  private final Api api;
  private final Map<String, String> names = new HashMap<>();
  private Instant namedSince = Instant.now();

  private record Printed(@JsonUnwrapped DeltaView delta, @Nullable String cursor) {}

  DeltaPrinter(Session session, Api api) {
    this.session = session;
    this.api = api;
  }

  @Override
  public void print(byte[] event, @Nullable String cursor) throws IOException {
    DeltaView delta = Codec.read(event, DeltaView.class);
    session.show(
        new Printed(delta, cursor),
        () -> {
          delta.removed().forEach(link -> say(delta, "  - ", link));
          delta.added().forEach(link -> say(delta, "  + ", link));
        });
  }

  private void say(DeltaView delta, String sign, DeltaView.Edge link) {
    session.terminal.say(
        Phrases.local(delta.time())
            + "  #"
            + delta.sequence()
            + sign
            + nameOf(delta.source())
            + " -> "
            + nameOf(link.target())
            + " ["
            + link.kind()
            + "] "
            + delta.cause());
  }

  /** Ids for a pipe; for a person, the names that the skill and its files had last. */
  private String nameOf(DeltaView.Place node) {
    String plain = node.type() + ":" + node.id();
    if (!session.terminal.interactive()) {
      return plain;
    }
    if (namedSince.plus(NAMES_LAST).isBefore(Instant.now())) {
      names.clear();
      namedSince = Instant.now();
    }
    if (!names.containsKey(node.id())) {
      learn(node.skillId());
    }
    return names.computeIfAbsent(
        node.id(),
        id ->
            names.containsKey(node.skillId())
                ? names.get(node.skillId()) + "/(a deleted file)"
                : plain);
  }

  private void learn(String skillId) {
    try {
      SkillView skill =
          api.get(
              Address.of("skills", skillId).with(SkillMessages.GetQuery.OUTLINE), SkillView.class);
      names.put(skillId, skill.slug());
      skill.resources().forEach(file -> names.put(file.id(), skill.slug() + "/" + file.path()));
    } catch (Refused deleted) {
      api.all(Address.of("skills", skillId, "history"), HistoryEntry.class)
          .forEach(version -> names.put(skillId, version.slug()));
    }
  }
}
