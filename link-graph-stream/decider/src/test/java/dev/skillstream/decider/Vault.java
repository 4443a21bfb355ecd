package dev.skillstream.decider;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.Command;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.command.UserCopied;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.state.EventApplier;
import dev.skillstream.state.StateCodec;
import dev.skillstream.state.UserCopies;
import dev.skillstream.state.VaultState;
import dev.skillstream.streams.Entries;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A vault in memory, for tests that read "given these commands, when this one, then these events".
 */
final class Vault implements Entries {
  static final String OWNER = Ids.derive("owner");

  final String id;
  private final NavigableMap<String, byte[]> entries = new TreeMap<>();
  private final VaultState state;
  private int commands;

  /** What a command came to. */
  record Result(Decision decision) {
    Decision.Accepted accepted() {
      assertThat(decision).isInstanceOf(Decision.Accepted.class);
      return (Decision.Accepted) decision;
    }

    String id(int position) {
      return accepted().ids().get(position);
    }

    <T> List<T> events(Class<T> type) {
      return accepted().events().stream()
          .map(Event::getBody)
          .filter(type::isInstance)
          .map(type::cast)
          .toList();
    }

    <T> List<T> facts(Class<T> type) {
      return accepted().events().stream()
          .flatMap(event -> Facts.all(event).stream())
          .filter(type::isInstance)
          .map(type::cast)
          .toList();
    }

    /** Such as "+target-id" and "-target-id". */
    List<String> links() {
      return events(LinkDelta.class).stream()
          .flatMap(
              delta ->
                  Stream.concat(
                      delta.getRemoved().stream().map(link -> "-" + link.getTarget().getId()),
                      delta.getAdded().stream().map(link -> "+" + link.getTarget().getId())))
          .toList();
    }

    String text() {
      return new String(
          Contents.join(List.of(events(ContentWritten.class).get(0).getData())), UTF_8);
    }

    List<Problem> problems() {
      assertThat(decision).isInstanceOf(Decision.Rejected.class);
      return ((Decision.Rejected) decision).problems();
    }

    void isRejected(ProblemCode code, String words) {
      assertThat(problems())
          .anySatisfy(
              problem ->
                  assertThat(problem.getCode() + " " + problem.getMessage())
                      .startsWith(code.name())
                      .contains(words));
    }
  }

  Vault(String name) {
    id = Ids.derive(name);
    state = new VaultState(id, this, new StateCodec());
    knows(OWNER, false, null);
    when(new Command(
            "open",
            id,
            OWNER,
            List.of(new VaultForwarded(name, name, VaultType.ENTERPRISE, null, OWNER)),
            false,
            false,
            null,
            Reserved.DIRECTORY))
        .accepted();
  }

  private Vault() {
    id = Reserved.DIRECTORY;
    state = new VaultState(id, this, new StateCodec());
  }

  static Vault directory() {
    return new Vault();
  }

  /** Takes the directory's copy of a user, whose address is their id at example.com. */
  void knows(String userId, boolean disabled, Instant disabledAt) {
    new UserCopies(this, state.codec())
        .keep(new UserCopied(userId, userId + "@example.com", disabled, disabledAt));
  }

  Result forwarded(String actor, Object change) {
    return when(
        new Command(
            "c" + commands++, id, actor, List.of(change), false, false, null, Reserved.DIRECTORY));
  }

  static SkillCreated skill(String slug, String markdown) {
    return SkillCreated.newBuilder()
        .setSlug(slug)
        .setName(slug)
        .setDescription("About " + slug)
        .setMarkdown(markdown)
        .build();
  }

  static SkillUpdated.Builder update(String skillId) {
    return SkillUpdated.newBuilder().setSkillId(skillId);
  }

  static ResourceUpserted file(String skillId, String resourceId, String path, String content) {
    return new ResourceUpserted(skillId, resourceId, path, null, content, null, UpsertMode.CREATE);
  }

  static String mentioning(String... skillIds) {
    return Stream.of(skillIds).map(TargetType.SKILL::token).collect(Collectors.joining(" "));
  }

  String given(Object... changes) {
    return when(changes).id(0);
  }

  Result when(Object... changes) {
    return as(OWNER, changes);
  }

  Result as(String actor, Object... changes) {
    return when(
        new Command("c" + commands++, id, actor, List.of(changes), false, false, null, null));
  }

  /** Under a command id that the stream is taken to have forgotten. */
  Result again(Object... changes) {
    return when(new Command("nightly", id, OWNER, List.of(changes), false, false, null, null));
  }

  /** As duplicate, restore and revert send it. */
  Result copying(Object... changes) {
    return when(
        new Command("c" + commands++, id, OWNER, List.of(changes), false, true, null, null));
  }

  Result when(Command command) {
    // The clock runs backwards, which no event may show.
    Decision decision =
        Decider.decide(state, command, Instant.ofEpochSecond(1_000_000 - commands), ref -> null);
    if (decision instanceof Decision.Accepted accepted) {
      accepted.events().forEach(new EventApplier(state.codec(), this)::apply);
    }
    return new Result(decision);
  }

  @Override
  public byte[] get(String key) {
    return entries.get(key);
  }

  @Override
  public void put(String key, byte[] value) {
    entries.compute(key, (same, old) -> value);
  }

  @Override
  public void scan(String prefix, BiPredicate<String, byte[]> visitor) {
    entries.subMap(prefix, prefix + Character.MAX_VALUE).entrySet().stream()
        .allMatch(entry -> visitor.test(entry.getKey(), entry.getValue()));
  }
}
