package dev.skillstream.derive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skillstream.event.Event;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.event.WriteAction;
import dev.skillstream.fact.VaultUsed;
import dev.skillstream.graph.DanglingName;
import dev.skillstream.graph.DeprecatedSkill;
import dev.skillstream.graph.EdgeChange;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.GraphDetails;
import dev.skillstream.graph.GraphEntry;
import dev.skillstream.graph.UsedVault;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.streams.Entries;
import dev.skillstream.value.ContentRef;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Nodes;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Given these events, the graph's topics get these records. */
class DeriverTest {
  private static final String VAULT = Ids.derive("vault");

  private final Map<String, byte[]> contents = new HashMap<>();
  private final Map<String, GraphEntry> graph = new HashMap<>();
  private final Map<String, GraphDetails> headers = new HashMap<>();
  private final List<GraphChange> changes = new ArrayList<>();
  private final Deriver deriver =
      new Deriver(
          new SortedEntries(new TreeMap<>()),
          (skillId, hash) -> contents.get(hash),
          new RecentScans(),
          new GraphOutput() {
            @Override
            public void entry(
                String vaultId, String key, @Nullable GraphEntry entry, GraphDetails details) {
              graph.compute(key, (same, old) -> entry);
              headers.put(key, details);
            }

            @Override
            public void change(GraphChange change, GraphDetails details) {
              changes.add(change);
            }
          });
  private long sequence;

  @Test
  void aNameInATextIsAnEdge() {
    apply(created("auth", ""));

    assertThat(apply(created("api", "Use the `auth` skill.")))
        .containsExactly("+ api auth named text_changed");
  }

  @Test
  void aNameDanglesUntilItsSkillIsCreated() {
    apply(created("api", "Use the `auth` skill."));
    assertThat(danglingNames()).containsExactly("auth");

    assertThat(apply(created("auth", ""))).containsExactly("+ api auth named target_created");
    assertThat(danglingNames()).isEmpty();
  }

  @Test
  void renamingATargetEndsTheEdgeWithoutReadingTheSourceAgain() {
    apply(created("auth", ""), created("api", "Use the `auth` skill."));
    contents.clear();

    assertThat(apply(written("auth", WriteAction.UPDATED, "login", "")))
        .containsExactly("- api login named target_renamed");
    assertThat(danglingNames()).containsExactly("auth");
  }

  @Test
  void deletingASourceRemovesItsNodeAndEdges() {
    apply(created("auth", ""), created("api", "Use the `auth` skill."));

    assertThat(apply(new SkillRemoved(Ids.derive("api"), 2, "api", "ann", Instant.EPOCH)))
        .containsExactly("- api auth named source_deleted");
    assertThat(graph)
        .containsOnlyKeys(GraphWords.headKey(VAULT), GraphWords.nodeKey(VAULT, Ids.derive("auth")));
  }

  @Test
  void movingANameToAnotherLineChangesItsEdge() {
    apply(created("auth", ""), created("api", "Use the `auth` skill."));

    assertThat(apply(written("api", WriteAction.UPDATED, "api", "\nUse the `auth` skill.")))
        .containsExactly("~ api auth named text_changed");
  }

  @Test
  void anEdgeCountsAllItsPlacesAndListsTheFirstTwenty() {
    apply(created("auth", ""), created("api", "Use the `auth` skill.\n".repeat(25)));

    EdgeChange edge = changes.get(0).getAdded().get(0);
    assertThat(edge.getCount()).isEqualTo(25);
    assertThat(edge.getLines()).hasSize(20).startsWith(5, 6);
  }

  @Test
  void aLinkDeltaIsAnEdgeWithTheDeltasCause() {
    apply(created("auth", ""), created("api", ""));
    Link link =
        new Link(
            "link",
            Nodes.skill(VAULT, Ids.derive("auth")),
            "related",
            Reserved.MANUAL_ORIGIN,
            null);

    assertThat(
            apply(
                new LinkDelta(
                    VAULT,
                    2L,
                    "c2",
                    "ann",
                    Instant.EPOCH,
                    Nodes.skill(VAULT, Ids.derive("api")),
                    DeltaCause.MANUAL,
                    List.of(link),
                    List.of())))
        .containsExactly("+ api auth related manual");
  }

  @Test
  void aUsedVaultIsListedAndItsSlugAsAPrefixMakesANameDangleForConsumersToJoin() {
    apply(created("auth", ""), created("api", "Use `platform:auth`, and later platform:logs too."));
    assertThat(danglingNames()).isEmpty();
    assertThat(use("platform", GraphWords.BEGAN))
        .containsExactly("- api auth named name_contested");
    use("second", GraphWords.BEGAN);
    assertThat(headers.get(GraphWords.usesKey(VAULT)).getUses())
        .map(UsedVault::getSlug)
        .containsExactly("platform", "second");
    assertThat(danglingNames()).containsExactlyInAnyOrder("platform:auth", "platform:logs");

    assertThat(use("platform", "ended")).containsExactly("+ api auth named name_contested");
    use("second", "lapsed");
    assertThat(danglingNames()).isEmpty();
    assertThat(graph).doesNotContainKey(GraphWords.usesKey(VAULT));
  }

  @Test
  void aDeprecatedSkillsNodeSaysSoInItsHeader() {
    SkillWritten old = created("auth", "");
    old.setFrontmatter("{\"deprecated\": true, \"superseded_by\": \"login\"}");
    apply(old, created("login", ""));
    assertThat(headers.get(GraphWords.nodeKey(VAULT, old.getSkillId())).getDeprecated())
        .containsExactly(new DeprecatedSkill(old.getSkillId(), "login"));
    assertThat(headers.get(GraphWords.nodeKey(VAULT, Ids.derive("login"))).getDeprecated())
        .isEmpty();
  }

  private List<String> use(String slug, String action) {
    int known = changes.size();
    sequence++;
    deriver.apply(
        List.of(
            Facts.attach(
                new Event(
                    VAULT,
                    sequence,
                    "c" + sequence,
                    "ann",
                    Instant.EPOCH,
                    0,
                    true,
                    Facts.blank(VAULT)),
                List.of(new VaultUsed(Ids.derive(slug), slug, action)))),
        event -> 0);
    return edgesAfter(known);
  }

  @Test
  void aCommandThatComesAgainPublishesNothing() {
    apply(created("auth", ""));
    sequence--;

    apply(created("auth", ""));

    assertThat(changes).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"456, 1", "457, 2", "4561, 11"})
  void aLargeChangeContinuesInNumberedRecordsOfWhichOnlyTheLastSaysSo(int skills, int records) {
    apply(IntStream.range(0, skills).mapToObj(n -> created("s" + n, "")).toArray());

    assertThat(changes)
        .map(GraphChange::getIndex)
        .isEqualTo(IntStream.range(0, records).boxed().toList());
    assertThat(changes).filteredOn(GraphChange::getLast).containsExactly(changes.get(records - 1));
    assertThat(changes.stream().flatMap(change -> change.getNodes().stream()))
        .hasSize(skills)
        .doesNotHaveDuplicates();
  }

  /** The sizes lie around the end of the first part and of the tenth. */
  @Test
  void referencesAreReadAsWrittenWhileTheyGrowAndShrinkOverTheEdgesOfTheirParts()
      throws IOException {
    NavigableMap<String, byte[]> stored = new TreeMap<>();
    GraphState state = new GraphState(new SortedEntries(stored), VAULT);
    int part = 256 * 1_024;
    int frame = new ObjectMapper().writeValueAsBytes(padded(0)).length;
    References before = References.none("skill");

    for (int size :
        List.of(
            part - 1,
            part,
            part + 1,
            10 * part + 1,
            10 * part,
            part,
            2 * part,
            part - 1,
            2 * part)) {
      References after = padded(size - frame);
      state.replaceReferences("node", before, after);
      assertThat(state.references("node", "skill")).isEqualTo(after);
      assertThat(stored).hasSize((size + part - 1) / part);
      before = after;
    }
    state.replaceReferences("node", before, References.none("skill"));

    assertThat(stored).isEmpty();
  }

  private static References padded(int length) {
    return new References(
        "x".repeat(length), List.of(), Map.of("target", List.of()), List.of(), null);
  }

  /** Applies the events of one command, and returns the edges that it added, changed or removed. */
  private List<String> apply(Object... bodies) {
    int known = changes.size();
    sequence++;
    deriver.apply(
        IntStream.range(0, bodies.length)
            .mapToObj(
                index ->
                    new Event(
                        VAULT,
                        sequence,
                        "c" + sequence,
                        "ann",
                        Instant.EPOCH,
                        index,
                        index == bodies.length - 1,
                        bodies[index]))
            .toList(),
        event -> 0);
    return edgesAfter(known);
  }

  private List<String> edgesAfter(int known) {
    List<String> edges = new ArrayList<>();
    for (GraphChange change : changes.subList(known, changes.size())) {
      change.getAdded().forEach(edge -> edges.add(words("+", edge)));
      change.getChanged().forEach(edge -> edges.add(words("~", edge)));
      change.getRemoved().forEach(edge -> edges.add(words("-", edge)));
    }
    return edges;
  }

  private static String words(String sign, EdgeChange edge) {
    return String.join(
        " ", sign, edge.getSourceSlug(), edge.getTargetSlug(), edge.getKind(), edge.getCause());
  }

  private List<String> danglingNames() {
    return graph.values().stream()
        .flatMap(entry -> Stream.ofNullable(entry.getDangling()))
        .map(DanglingName::getName)
        .toList();
  }

  private SkillWritten created(String slug, String text) {
    return written(slug, WriteAction.CREATED, slug, text);
  }

  private SkillWritten written(String firstSlug, WriteAction action, String slug, String text) {
    ContentRef ref = Contents.refOf(text.getBytes(UTF_8));
    contents.put(ref.getHash(), text.getBytes(UTF_8));
    return new SkillWritten(
        Ids.derive(firstSlug),
        action == WriteAction.CREATED ? 1 : 2,
        action,
        List.of(),
        slug,
        null,
        slug,
        "d",
        ref,
        "{}",
        null,
        "{}",
        null,
        null,
        "ann",
        Instant.EPOCH,
        0L);
  }

  private record SortedEntries(NavigableMap<String, byte[]> values) implements Entries {
    @Override
    public byte @Nullable [] get(String key) {
      return values.get(key);
    }

    @Override
    public void put(String key, byte @Nullable [] value) {
      values.compute(key, (same, old) -> value);
    }

    @Override
    public void scan(String prefix, BiPredicate<String, byte[]> visitor) {
      for (Map.Entry<String, byte[]> entry :
          values.subMap(prefix, prefix + Character.MAX_VALUE).entrySet()) {
        if (!visitor.test(entry.getKey(), entry.getValue())) {
          return;
        }
      }
    }
  }
}
