package dev.skillstream.cli.history;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each random command is undone, and most are then done again by undoing the undo. At the end all
 * of them are undone, newest first. {@code -Dundo.seeds=N} runs more seeds, and {@code
 * -Dundo.writes=N} longer ones.
 */
class UndoPropertyTest {

  private static final int WRITES = Integer.getInteger("undo.writes", 20);

  @TempDir Path folder;
  private CliUser me;
  private List<String> vaults;
  private List<JsonNode> skills;
  private int exports;
  private final Map<String, String> exported = new TreeMap<>();

  private record Done(String vault, long sequence, Map<String, String> before) {}

  static Stream<Arguments> seeds() {
    return IntStream.rangeClosed(1, Integer.getInteger("undo.seeds", 1))
        .boxed()
        .flatMap(
            seed ->
                Stream.of(CliServer.values())
                    .map(server -> Arguments.of(server, 2 * seed + server.ordinal())));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void exportAndGraphAreAsBefore(CliServer server, int seed) throws IOException {
    Random random = new Random(seed);
    me = server.newUser();
    vaults = List.of(me.personalVault(), me.newVault());
    RandomWrites writes = new RandomWrites(random, me);
    Deque<Done> kept = new ArrayDeque<>();
    Map<String, String> before = snapshot(vaults.get(0));
    for (int n = 0; n < WRITES; ) {
      String vault = vaults.get(random.nextInt(3) / 2);
      long last = latest(vault);
      writes.next(vault, skills);
      long sequence = latest(vault);
      if (sequence == last) {
        continue;
      }
      n++;
      Map<String, String> after = snapshot(vault);
      long undo = undo(vault, sequence);
      assertThat(snapshot(vault)).as("undone: %s", sequence).isEqualTo(before);
      if (random.nextInt(5) > 0 && undo > 0) {
        undo(vault, undo);
        assertThat(snapshot(vault)).as("done again: %s", sequence).isEqualTo(after);
        kept.push(new Done(vault, sequence, before));
        before = after;
      }
    }
    for (Done done : kept) {
      undo(done.vault, done.sequence);
      assertThat(snapshot(done.vault)).as("unwound: %s", done.sequence).isEqualTo(done.before);
    }
    assertThat(skills).isEmpty();
  }

  /**
   * Returns the undo's number; 0 if it took several commands, as a link into another vault can make
   * it.
   */
  private long undo(String vault, long sequence) {
    assertThat(
            me.http()
                .rest("POST", "/undo?dryRun=true&vault=" + vault, object("sequence", sequence))
                .ok()
                .path("diff")
                .asText())
        .isNotEmpty();
    long undo =
        me.http()
            .rest("POST", "/undo?vault=" + vault, object("sequence", sequence))
            .ok()
            .path("sequence")
            .asLong();
    return undo == latest(vault) ? undo : 0;
  }

  private long latest(String vault) {
    return me.http()
        .get("/vaults/" + vault + "/commands?limit=5")
        .path("items")
        .valueStream()
        .filter(command -> command.path("undoable").asBoolean())
        .mapToLong(command -> command.path("sequence").asLong())
        .findFirst()
        .orElse(0);
  }

  /**
   * The exported files, the graph with named references, and what neither shows: notes, kinds and
   * metadata.
   */
  private Map<String, String> snapshot(String written) throws IOException {
    export(written);
    Map<String, String> all = new TreeMap<>(exported);
    skills = new ArrayList<>();
    for (String vault : vaults) {
      for (String id : texts(me.http().get("/skills?vault=" + vault).path("items"), "/id")) {
        ObjectNode skill = (ObjectNode) me.http().get("/skills/" + id);
        JsonNode links = me.http().get("/skills/" + id + "/links").path("items");
        all.put(id, without(skill, "version", "updatedAt", "createdAt", "sequence"));
        all.put(id + " links", sorted(links));
        skills.add(
            skill.set(
                "links",
                object(
                        "all",
                        links
                            .valueStream()
                            .sorted(
                                Comparator.comparing(
                                    link -> link.at("/source/slug") + "" + link.path("note")))
                            .toList())
                    .get("all")));
      }
    }
    // Ids differ from run to run, and must not decide what a seed picks.
    skills.sort(
        Comparator.comparing(
            skill -> vaults.indexOf(skill.at("/vault/id").asText()) + skill.path("slug").asText()));
    JsonNode graph = me.http().get("/graph?named=true");
    all.put(
        "nodes",
        graph.path("nodes").valueStream().map(JsonNode::toString).sorted().toList().toString());
    all.put("edges", sorted(graph.path("edges")));
    return all;
  }

  private void export(String vault) throws IOException {
    Path export = folder.resolve(Integer.toString(exports++));
    me.cli("export", export, "--vault", vault).ok();
    exported.keySet().removeIf(path -> path.startsWith(vault));
    try (Stream<Path> files = Files.walk(Files.createDirectories(export))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        // The manifest holds the version, which goes on counting.
        if (!file.getFileName().toString().startsWith(".skillstream")) {
          exported.put(
              vault + "/" + export.relativize(file),
              Files.readString(file, StandardCharsets.ISO_8859_1));
        }
      }
    }
  }

  /** A link that comes back has a new id. */
  private static String sorted(JsonNode links) {
    return links
        .valueStream()
        .map(link -> link.<ObjectNode>deepCopy().without("id").toString())
        .sorted()
        .toList()
        .toString();
  }

  private static String without(JsonNode json, String... fields) {
    JsonNode copy = json.deepCopy();
    Stream.of(fields)
        .forEach(
            field ->
                Stream.concat(Stream.of(copy), copy.path("resources").valueStream())
                    .forEach(node -> ((ObjectNode) node).remove(field)));
    return copy.toString();
  }
}
