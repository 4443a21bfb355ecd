package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Skills within every limit that cost far more to decide or to show than they take to store. They
 * need the whole of a small machine to be answered in time.
 */
@Isolated
class BoundsDrill {
  private static Served server;
  private final CliUser me = CliUser.addedBy(server.admin());

  BoundsDrill() throws IOException {}

  @BeforeAll
  static void start() throws IOException {
    server = Served.start(Workspace.WORK.resolve("bounds"), Served.OPTIMISED).awaitReady();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @AfterEach
  void theServerStillTakesWrites() {
    me.skill("afterwards", "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"- a\n", "> - > - > - a\n\n", "`a``\n\n", "[a]:b\n", "<a>\n\n"})
  void fortyMegabytesOfShortLinesAreDecidedOnce(String line) {
    String text = "Back to [[resource:new:SKILL.md]]\n\n" + line.repeat(1_000_000 / line.length());
    me.skill(
        "large",
        "",
        "resources",
        IntStream.range(0, 40)
            .mapToObj(n -> object("path", n + ".md", "content", text + n))
            .toList());
    assertThat(me.linkTargets("large")).hasSize(40);
  }

  @Test
  void aLongTitleThatIsMentionedOftenIsCut() {
    JsonNode skill =
        me.create(
            "s",
            "[[resource:new:a]] ".repeat(10_000),
            "resources",
            List.of(
                object(
                    "path", "a", "content", "", "metadata", object("title", "t".repeat(60_000)))));
    assertThat(skill.path("renderedMarkdown").asText()).startsWith("[" + "t".repeat(256) + "](");
  }

  @Test
  void aRenderingThatWouldFillTheHeapIsRefused() throws Exception {
    String path = ("世".repeat(80) + "/").repeat(6) + "a";
    String file =
        me.create("s", "", "resources", List.of(object("path", path, "content", "")))
            .at("/resources/0/id")
            .asText();
    String id =
        me.update(
                "s",
                "resources",
                IntStream.range(0, 5)
                    .mapToObj(
                        n ->
                            object(
                                "path",
                                n + ".md",
                                "content",
                                ("[[resource:" + file + "]]").repeat(10_000)))
                    .toList())
            .path("id")
            .asText();
    assertThat(
            atOnce(
                8,
                () ->
                    me.http()
                        .query("skills.getById", object("id", id, "linkMentions", true))
                        .status()))
        .containsOnly(413);
  }

  @Test
  void textsThatWouldMakeHugePagesAreShownPlain() throws Exception {
    for (String text :
        List.of(
            "[a]: https://example.com/" + "x".repeat(50_000) + "\n\n" + "[a] ".repeat(20_000),
            "|a".repeat(1_500)
                + "\n"
                + "|-".repeat(1_500)
                + "\n"
                + "|\n".repeat(1_500).replace("|", "a"))) {
      String id = me.skill(Person.unique("s"), text);
      assertThat(atOnce(8, () -> me.http().send("GET", "/vault/skills/" + id, null).text()))
          .allMatch(page -> page.contains("too large or too deeply nested"));
    }
  }

  @Test
  void skillsWithLargeFieldsArePagedAndLeftOutOfGraphs() throws Exception {
    String fields = object("a", "x".repeat(60_000)).toString();
    for (int first = 0; first < 1_000; first += 100) {
      List<JsonNode> commands =
          IntStream.range(first, first + 100).mapToObj(n -> creation("s-" + n, fields)).toList();
      assertThat(
              me.http().rest("POST", "/commands", object("commands", commands)).ok().path("items"))
          .hasSize(100)
          .allSatisfy(
              result ->
                  assertThat(result.path("status").asText())
                      .as("%s", result)
                      .isEqualTo("accepted"));
    }
    List<String> slugs = IntStream.range(0, 1_000).mapToObj(n -> "s-" + n).toList();
    assertThat(
            atOnce(
                8,
                () -> Person.texts(me.http().get("/graph?vault=personal").path("nodes"), "/slug")))
        .allSatisfy(shown -> assertThat(shown).containsExactlyInAnyOrderElementsOf(slugs));
    Set<String> listed = new HashSet<>();
    for (String cursor = ""; cursor != null; ) {
      JsonNode page = me.http().get("/skills?vault=personal&limit=1000" + cursor);
      assertThat(page.path("items").size()).isLessThan(200);
      listed.addAll(Person.texts(page.path("items"), "/id"));
      cursor =
          page.path("nextCursor").isNull() ? null : "&cursor=" + page.path("nextCursor").asText();
    }
    assertThat(listed).hasSize(1_000);
  }

  @Test
  void diffsOfRewrittenFilesAndOfAMillionLinesAreAnswered() throws Exception {
    String lines = IntStream.range(0, 3_900).mapToObj(n -> n + "\n").collect(Collectors.joining());
    JsonNode skill =
        me.create(
            "s",
            "",
            "resources",
            IntStream.range(0, 11)
                .mapToObj(
                    n ->
                        object(
                            "path",
                            n + ".csv",
                            "content",
                            n == 0 ? "a\n".repeat(1_000_000) : lines))
                .toList());
    me.update(
        "s",
        "resources",
        skill
            .path("resources")
            .valueStream()
            .map(
                file ->
                    object(
                        "id",
                        file.path("id"),
                        "content",
                        file.path("content").asText().replace("\n", "\r\n")))
            .toList());
    assertThat(
            atOnce(
                8,
                () ->
                    me.http()
                        .get("/skills/s/diff?from=1&to=2")
                        .path("diff")
                        .asText()
                        .contains("+3899\r")))
        .containsOnly(true);
  }

  @Test
  void aSkillWithMoreLinksToItThanOneCommandChangesIsDeletedAndRestored() {
    String hub = me.skill("hub", "");
    for (String slug : List.of("a", "b")) {
      me.skill(
          slug,
          "",
          "resources",
          IntStream.range(0, 6)
              .mapToObj(
                  n -> object("path", n + ".md", "content", Person.mention(hub).repeat(10_000)))
              .toList());
    }
    me.delete(hub);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                Person.texts(me.http().get("/vaults/personal/report").path("broken"), "/mentions"),
            Collections.nCopies(12, "10000")::equals);
    JsonNode impact = me.http().get("/skills/" + hub + "/references");
    assertThat(impact.at("/broken/0/references").size()).isEqualTo(10_000);
    assertThat(impact.required("complete").asBoolean()).isFalse();
    assertThat(me.cli("report").ok().err()).contains("a list ends at 10,000 places");
    me.cli("restore", hub).ok();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> me.http().get("/vaults/personal/report").path("broken").isEmpty());
    assertThat(me.cli("report").ok().err()).doesNotContain("a list ends");
  }

  @Test
  void aRecordThatUnpacksToMoreThanAMebibyteIsRefusedByTheBroker() {
    try (KafkaProducer<String, byte[]> producer =
        Cluster.at(server.kafka())
            .producer(Map.of("compression.type", "zstd", "max.request.size", 30 * Limits.MIB))) {
      assertThatThrownBy(
              () ->
                  producer
                      .send(
                          new ProducerRecord<>(
                              Topics.DEFAULT.commands(), new byte[20 * Limits.MIB]))
                      .get())
          .hasCauseInstanceOf(org.apache.kafka.common.InvalidRecordException.class);
    }
  }

  private static JsonNode creation(String slug, String fields) {
    return object(
        "changes",
        List.of(
            object(
                "type",
                "SkillCreated",
                "slug",
                slug,
                "name",
                "n",
                "description",
                "d",
                "markdown",
                "",
                "frontmatter",
                fields,
                "metadata",
                fields)));
  }

  private static <T> List<T> atOnce(int count, Callable<T> request) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(count);
    try {
      List<T> answers = new ArrayList<>();
      for (Future<T> answer : threads.invokeAll(Collections.nCopies(count, request))) {
        answers.add(answer.get());
      }
      return answers;
    } finally {
      threads.shutdown();
    }
  }
}
