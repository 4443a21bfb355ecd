package dev.skillstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Status;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Credentials;
import dev.skillstream.testbed.Http;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/** What the benchmark does to one vault, over Kafka and over tRPC. */
final class Workloads {
  private static final int SKILLS_PER_COMMAND = 50;

  final List<String> skillIds = new ArrayList<>();
  final String vaultId;
  private final String actor;
  private final Http http;
  private final Api quick;
  private final SkillstreamClient client;
  private final RandomTexts texts;
  private final AtomicLong sequence = new AtomicLong();
  private int created;

  private record Patch(String skillMarkdown) {}

  private record Update(String id, String skillMarkdown) {}

  /** In the personal vault of a new user. */
  Workloads(String user, Http admin, SkillstreamClient client, RandomTexts texts) {
    http =
        admin.as(
            admin
                .rest("POST", "/users", Http.object("name", user, "email", user + "@example.com"))
                .ok()
                .path("token")
                .asText());
    quick = new Api(new Credentials(http.url(), http.token()));
    vaultId = http.get("/me").path("personalVaultId").asText();
    actor = http.get("/me").path("id").asText();
    this.client = client;
    this.texts = texts;
  }

  /** Adds skills until there are this many; each also gets the given text. */
  void fill(int total, String extra) {
    while (skillIds.size() < total) {
      CommandBuilder command = new CommandBuilder(vaultId, actor);
      for (int n = skillIds.size();
          n < Math.min(total, skillIds.size() + SKILLS_PER_COMMAND);
          n++) {
        command.add(
            SkillCreated.newBuilder()
                .setSlug("skill-" + ++created)
                .setName(texts.sentence(2))
                .setDescription(texts.sentence(30))
                .setMarkdown(
                    texts.markdown(skillIds)
                        + "Then use `skill-"
                        + (created + 1)
                        + "`.\n\n"
                        + extra)
                .build());
      }
      skillIds.addAll(submit(command).join().getIds());
    }
    awaitTables();
  }

  CompletableFuture<Outcome> updateOverKafka() {
    return submit(
        new CommandBuilder(vaultId, actor)
            .add(
                SkillUpdated.newBuilder()
                    .setSkillId(RandomTexts.pick(skillIds))
                    .setMarkdown(texts.markdown(skillIds))
                    .build()));
  }

  /** Makes 200 skills, and updates each about so often. Returns the moment halfway through. */
  Instant age(int rounds) throws InterruptedException {
    fill(200, "");
    Measurement.ofPipeline(200, 100 * rounds, this::updateOverKafka);
    Instant halfway = Instant.now();
    Measurement.ofPipeline(200, 100 * rounds, this::updateOverKafka);
    awaitTables();
    return halfway;
  }

  byte[] past(String route, Instant at) {
    return quick.bytes(
        "GET",
        new Address("/api/v1/skills/" + RandomTexts.pick(skillIds) + "/" + route, "?at=" + at),
        null,
        Map.of());
  }

  void awaitTables() {
    await()
        .atMost(Duration.ofMinutes(10))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .until(() -> http.get("/vaults").at("/items/0/sequence").asLong() >= sequence.get());
  }

  byte[] update() {
    return quick.bytes(
        "POST",
        new Address("/trpc/skills.update", ""),
        new Update(RandomTexts.pick(skillIds), texts.markdown(skillIds)),
        Map.of());
  }

  /**
   * Over REST. The text is new, and with {@code sameLinks} its mentions are the ones that it had.
   */
  byte[] patch(boolean sameLinks, boolean minimal) {
    int index = ThreadLocalRandom.current().nextInt(skillIds.size());
    String text =
        texts.markdown(sameLinks ? List.of(skillIds.get((index + 1) % skillIds.size())) : skillIds);
    return quick.bytes(
        "PATCH",
        new Address("/api/v1/skills/" + skillIds.get(index), ""),
        new Patch(text),
        minimal ? Map.of("Prefer", "return=minimal") : Map.of());
  }

  /** Returns the command's sequence. */
  long setSlug(String skillId, String slug) {
    return submit(
            new CommandBuilder(vaultId, actor)
                .add(SkillUpdated.newBuilder().setSkillId(skillId).setSlug(slug).build()))
        .join()
        .getSequence();
  }

  /** The sequence of the vault's last command that the tables show. */
  long sequence() {
    return http.get("/vaults").at("/items/0/sequence").asLong();
  }

  byte[] read() {
    return query(
        "getById", Http.object("id", RandomTexts.pick(skillIds)).put("linkMentions", true));
  }

  byte[] backlinks() {
    return query("references", Http.object("skillId", RandomTexts.pick(skillIds)));
  }

  byte[] namedBacklinks() {
    return quick.bytes(
        "GET",
        new Address("/api/v1/skills/" + RandomTexts.pick(skillIds) + "/backlinks", "?named=true"),
        null,
        Map.of());
  }

  JsonNode create() {
    return http.rest(
            "POST",
            "/skills",
            Http.object(
                "slug",
                "new-" + ++created,
                "name",
                texts.sentence(2),
                "description",
                texts.sentence(30),
                "skillMarkdown",
                texts.markdown(skillIds)))
        .ok();
  }

  byte[] search(int words) {
    return query("search", Http.object("query", texts.sentence(words)).put("limit", 10));
  }

  /** Returns the number of texts in which a mention broke. */
  int delete(String skillId) {
    Outcome outcome =
        submit(new CommandBuilder(vaultId, actor).add(new SkillDeleted(skillId, null))).join();
    skillIds.remove(skillId);
    awaitTables();
    return outcome.getBrokenCount();
  }

  private byte[] query(String procedure, JsonNode input) {
    return quick.bytes(
        "GET",
        new Address(
            "/trpc/skills." + procedure, "?input=" + URLEncoder.encode(input.toString(), UTF_8)),
        null,
        Map.of());
  }

  private CompletableFuture<Outcome> submit(CommandBuilder command) {
    return client
        .submit(command)
        .thenApply(
            outcome -> {
              if (outcome.getStatus() != Status.ACCEPTED) {
                throw new IllegalStateException(outcome.getProblems().toString());
              }
              sequence.accumulateAndGet(outcome.getSequence(), Math::max);
              return outcome;
            });
  }
}
