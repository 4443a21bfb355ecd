package dev.skillstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.message.DeltaView;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Codec;
import dev.skillstream.remote.Refused;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Prints the link feed. It reconnects where it left off, so a restart of the server costs no delta.
 */
final class Follower {
  private static final Duration NAMES_LAST = Duration.ofSeconds(5);

  private final Session session;
  private final Api api;
  private final Map<String, String> names = new HashMap<>();
  private Instant namedSince = Instant.now();
  private @Nullable String cursor;

  private record Printed(@JsonUnwrapped DeltaView delta, @Nullable String cursor) {}

  Follower(Session session, Api api) {
    this.session = session;
    this.api = api;
  }

  void follow(LinkMessages.FeedQuery query, @Nullable String start) throws InterruptedException {
    cursor = start;
    for (boolean connected = false; !session.terminal.out().checkError(); Thread.sleep(1_000)) {
      try (BufferedReader lines =
          new BufferedReader(
              new InputStreamReader(
                  api.open(
                      "GET",
                      Address.of("link-deltas").with(query),
                      null,
                      cursor == null ? Map.of() : Map.of("Last-Event-ID", cursor)),
                  UTF_8))) {
        session.terminal.note(
            connected ? "Connected again." : "Following link deltas; Ctrl-C stops.");
        connected = true;
        read(lines);
      } catch (IOException e) {
        session.terminal.note("The connection broke; trying again.");
      } catch (Refused refused) {
        if (!connected || !refused.isPassing()) {
          throw refused;
        }
      }
    }
  }

  private void read(BufferedReader lines) throws IOException {
    String id = cursor;
    String data = null;
    for (String line = lines.readLine();
        line != null && !session.terminal.out().checkError();
        line = lines.readLine()) {
      if (line.startsWith("id: ")) {
        id = line.substring("id: ".length());
      } else if (line.startsWith("data: ")) {
        data = line.substring("data: ".length());
      } else if (line.isEmpty()) {
        // Only the empty line shows that an event is whole.
        if (data != null) {
          print(Codec.read(data.getBytes(UTF_8), DeltaView.class), id);
        }
        cursor = id;
        data = null;
      }
    }
  }

  private void print(DeltaView delta, @Nullable String id) {
    session.show(
        new Printed(delta, id),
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
