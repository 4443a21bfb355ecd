package dev.skillstream.decider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.event.Event;
import dev.skillstream.state.Compact;
import dev.skillstream.state.EventApplier;
import dev.skillstream.state.Head;
import dev.skillstream.state.StateCodec;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Nodes;
import dev.skillstream.wire.Reserved;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The store reads the same, whichever of its layouts an entry has. */
class StateFormatTest {
  private static final String SOURCE = Ids.derive("source");

  private final Vault vault = new Vault("vault");
  private final VaultState state = new VaultState(vault.id, vault, new StateCodec());
  private final Set<String> targets = new HashSet<>();
  private final EventApplier packing = new EventApplier(state.codec(), vault);
  private final EventApplier separate = EventApplier.writeOnly(state.codec(), vault::put);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void linksSurviveEveryMoveBetweenOneEntryAndMany(int seed) {
    Random random = new Random(seed);
    Map<String, Link> model = new TreeMap<>();
    Set<List<String>> layouts = new HashSet<>();
    for (int step = 0; step < 300; step++) {
      List<Link> removed = model.values().stream().filter(link -> random.nextBoolean()).toList();
      List<Link> added = Stream.generate(() -> link(random)).limit(random.nextInt(15)).toList();
      Event event = delta(added, removed);
      if (step % 5 == 0) {
        ((LinkDelta) event.getBody()).setCause(DeltaCause.TARGET_DELETED);
      }
      (step < 3 ? separate : packing).apply(event);
      removed.forEach(link -> model.remove(link.getId()));
      added.forEach(link -> model.put(link.getId(), link));

      assertThat(state.linksFrom(SOURCE)).isEqualTo(List.copyOf(model.values()));
      added.forEach(link -> assertThat(state.link(SOURCE, link.getId())).isEqualTo(link));
      removed.forEach(link -> assertThat(state.link(SOURCE, link.getId())).isNull());
      assertThat(inbound()).containsExactlyInAnyOrderElementsOf(model.values());
      layouts.add(ownSpaces().stream().distinct().toList());
    }
    assertThat(layouts).contains(List.of("links"), List.of("out")).allMatch(in -> in.size() < 2);
  }

  @Test
  void separateEntriesBecomeOneWhenTheLinksNextChangeAndNoneWhenTheyAreGone() {
    List<Link> links = List.of(mention("a"), mention("b"), mention("c"));
    separate.apply(delta(links.subList(0, 2), List.of()));
    assertThat(ownSpaces()).containsExactly("out", "out");
    packing.apply(delta(links.subList(2, 3), List.of()));
    assertThat(ownSpaces()).containsExactly("links");
    packing.apply(delta(List.of(), links));
    assertThat(ownSpaces()).isEmpty();
  }

  @Test
  void aHeadOfFormat1IsReadAndANewOneIsTooShortForThatFormatsStream() {
    String key = vault.id + "/head/";
    assertThat(vault.get(key)).hasSizeLessThan(16);
    vault.put(key, ByteBuffer.allocate(16).putLong(7).putLong(1_234).array());
    assertThat(state.head()).isEqualTo(new Head(7, Instant.ofEpochMilli(1_234)));
  }

  @Test
  void aHeadOfFormat2IsReadAndANewOneFailsThatFormatsStream() {
    String key = vault.id + "/head/";
    assertThat(state.head()).isEqualTo(new Head(1, Instant.ofEpochSecond(1_000_000)));
    assertThatThrownBy(() -> Compact.read(vault.get(key), in -> in.readLong()))
        .hasMessageContaining("Invalid long");
    vault.put(
        key,
        Compact.write(
            out -> {
              out.writeLong(7);
              out.writeLong(1_234);
            }));
    assertThat(state.head()).isEqualTo(new Head(7, Instant.ofEpochMilli(1_234)));
  }

  @Test
  void aHeadOfFormat3IsReadAndThatFormatsStreamTakesANewOneForFormat2() {
    String key = vault.id + "/head/";
    byte[] head = vault.get(key);
    assertThat(head[head.length - 1]).isPositive();
    vault.put(key, Arrays.copyOf(head, 14));
    assertThat(state.head()).isEqualTo(new Head(1, Instant.ofEpochSecond(1_000_000)));
  }

  @Test
  void anEditWritesOneEntryAtEachNewTargetAndNoneAtTheOldOnes() {
    List<Link> old = List.of(mention("a"), mention("b"));
    packing.apply(delta(old, List.of()));
    packing.apply(delta(List.of(mention("c")), old));
    assertThat(keysIn("from")).hasSize(3);
    packing.apply(delta(old, List.of()));

    assertThat(keysIn("from")).hasSize(3);
    assertThat(keysIn("in")).isEmpty();
  }

  @Test
  void packedLinksOfFormat3AreFoundOnceBesideNewOnes() {
    List<Link> links = List.of(mention("a"), mention("b"), mention("c"));
    links.forEach(link -> targets.add(link.getTarget().getId()));
    packing.apply(delta(links, List.of()));
    keysIn("from").forEach(key -> vault.put(key, null));
    for (Link link : links) {
      vault.put(
          String.join("/", vault.id, "in", link.getTarget().getId(), SOURCE, link.getId()),
          state.codec().encode(Nodes.skill(vault.id, SOURCE)));
    }
    assertThat(inbound()).containsExactlyInAnyOrderElementsOf(links);

    Link again = Link.newBuilder(links.get(0)).setId(Ids.derive("again")).build();
    packing.apply(delta(List.of(again), List.of(links.get(1))));

    assertThat(inbound()).containsExactlyInAnyOrder(links.get(0), again, links.get(2));
  }

  private List<Link> inbound() {
    List<Link> found = new ArrayList<>();
    targets.forEach(target -> state.visitLinksTo(target, (source, link) -> found.add(link)));
    return found;
  }

  private List<String> keysIn(String space) {
    List<String> keys = new ArrayList<>();
    vault.scan(vault.id + "/" + space + "/", (key, value) -> keys.add(key));
    return keys;
  }

  private Link link(Random random) {
    String id = Ids.derive("link" + random.nextLong());
    Link link = mention(id);
    link.setTarget(Nodes.skill(vault.id, Ids.derive("shared" + random.nextInt(12))));
    switch (random.nextInt(60)) {
      case 0 -> link.setOrigin("manual");
      case 1 -> link.setNote("why");
      case 2 -> link.setKind("related");
      case 3 -> link.setTarget(Nodes.skill(Ids.derive("elsewhere"), id));
      case 4 -> link.setId("not a UUID " + id);
      case 5, 6, 7, 8 -> link.setTarget(Nodes.resource(vault.id, Ids.derive(id), id));
      default -> {}
    }
    targets.add(link.getTarget().getId());
    return link;
  }

  private Link mention(String name) {
    return new Link(
        Ids.derive(name),
        Nodes.skill(vault.id, Ids.derive("target", name)),
        Reserved.MENTION_KIND,
        Reserved.MENTION_ORIGIN,
        null);
  }

  private Event delta(List<Link> added, List<Link> removed) {
    LinkDelta delta =
        new LinkDelta(
            vault.id,
            2L,
            "",
            "",
            Instant.EPOCH,
            Nodes.skill(vault.id, SOURCE),
            DeltaCause.TEXT_CHANGED,
            added,
            removed);
    return new Event(vault.id, 2L, "", "", Instant.EPOCH, 0, true, delta);
  }

  /** The space of each entry that holds links from the source. */
  private List<String> ownSpaces() {
    List<String> spaces = new ArrayList<>();
    for (String space : List.of("links", "out")) {
      vault.scan(vault.id + "/" + space + "/" + SOURCE, (key, value) -> spaces.add(space));
    }
    return spaces;
  }
}
