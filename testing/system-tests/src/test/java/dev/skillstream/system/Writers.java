package dev.skillstream.system;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.testbed.Http;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The load of the fault harness. Each writer updates its own skill's text and one of its files in
 * one command, and sends that command again under the same key until it is acknowledged.
 */
public final class Writers implements AutoCloseable {
  private static final int VAULTS = 8;

  private final Http http;
  private final List<Subject> subjects = new ArrayList<>();
  private final List<Future<?>> running = new ArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile boolean stopping;

  /** A writer's skill, with the keys of its acknowledged commands in order. */
  public record Subject(
      String vaultId,
      String skillId,
      String fileId,
      List<String> targets,
      List<String> acknowledged,
      AtomicLong lastSent) {}

  /** Sets up vaults on every partition, and starts writing. */
  public Writers(Http http, long seed) {
    this.http = http;
    for (int i = 0; i < VAULTS; i++) {
      String vaultId =
          http.rest("POST", "/vaults", Http.object("slug", "faults-" + i)).ok().path("id").asText();
      List<JsonNode> skills =
          IntStream.range(0, 4)
              .mapToObj(
                  n ->
                      http.rest(
                              "POST",
                              "/skills",
                              Http.object(
                                  "vaultId",
                                  vaultId,
                                  "slug",
                                  "s" + n,
                                  "name",
                                  "s" + n,
                                  "description",
                                  "load",
                                  "skillMarkdown",
                                  "",
                                  "resources",
                                  List.of(Map.of("path", "count.md", "content", ""))))
                          .ok())
              .toList();
      List<String> ids = skills.stream().map(skill -> skill.path("id").asText()).toList();
      skills
          .subList(0, 2)
          .forEach(
              skill ->
                  subjects.add(
                      new Subject(
                          vaultId,
                          skill.path("id").asText(),
                          skill.at("/resources/0/id").asText(),
                          ids,
                          Collections.synchronizedList(new ArrayList<>()),
                          new AtomicLong(System.nanoTime()))));
    }
    Random seeds = new Random(seed);
    for (Subject subject : subjects) {
      Random random = new Random(seeds.nextLong());
      running.add(threads.submit(() -> write(subject, random)));
    }
  }

  public List<Subject> subjects() {
    return subjects;
  }

  /** Waits until every writer has had an answer to a request sent from now on; returns how long. */
  public Duration awaitProgress() throws ExecutionException, InterruptedException {
    long start = System.nanoTime();
    await()
        .atMost(Duration.ofMinutes(4))
        .pollInterval(Duration.ofMillis(50))
        .until(
            () ->
                running.stream().anyMatch(Future::isDone)
                    || subjects.stream().allMatch(subject -> subject.lastSent.get() > start));
    for (Future<?> writer : running) {
      if (writer.isDone()) {
        writer.get();
      }
    }
    return Duration.ofNanos(System.nanoTime() - start);
  }

  /** Lets each writer finish its command, so that every command sent has been acknowledged. */
  public void finish()
      throws ExecutionException, InterruptedException, java.util.concurrent.TimeoutException {
    stopping = true;
    for (Future<?> writer : running) {
      writer.get(4, TimeUnit.MINUTES);
    }
  }

  private void write(Subject subject, Random random) {
    while (!stopping) {
      String key = subject.skillId + "-" + subject.acknowledged.size();
      String mentions =
          random
              .ints(random.nextInt(4), 0, subject.targets.size())
              .mapToObj(i -> " [[skill:" + subject.targets.get(i) + "]]")
              .collect(Collectors.joining());
      // Now and then the file is large enough to travel in chunks.
      String padding = random.nextInt(40) == 0 ? "\n" + "x".repeat(300_000) : "";
      ObjectNode patch =
          Http.object(
              "skillMarkdown",
              key + mentions,
              "resources",
              List.of(Map.of("id", subject.fileId, "content", key + mentions + padding)));
      long sent = System.nanoTime();
      insist("PATCH", "/skills/" + subject.skillId, patch, key);
      subject.acknowledged.add(key);
      subject.lastSent.set(sent);
    }
  }

  private JsonNode insist(String method, String path, Object body, String key) {
    while (!Thread.currentThread().isInterrupted()) {
      Http.Answer answer;
      try {
        answer = http.rest(method, path, body, "Idempotency-Key", key);
      } catch (UncheckedIOException noAnswer) {
        answer = null;
      }
      if (answer != null && answer.status() != 503 && answer.status() != 429) {
        return answer.ok();
      }
      LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
    }
    throw new CancellationException();
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
