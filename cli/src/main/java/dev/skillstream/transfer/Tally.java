package dev.skillstream.transfer;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.remote.Refused;
import dev.skillstream.remote.Trees;
import dev.skillstream.terminal.Finding;
import dev.skillstream.terminal.ProgressLine;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What happened to each skill of a collection. One skill's failure does not stop the others. */
public final class Tally {
  private static final int WORKERS = 8;
  private static final String FAILED = "failed";

  private final Terminal terminal;
  private final Map<String, ObjectNode> skills = new ConcurrentSkipListMap<>();

  /** The work for one skill. */
  public interface Job<T> {
    void run(T item) throws IOException;
  }

  public Tally(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Runs a job for several items at a time. A failure that would hit them all ends the command. */
  public <T> void forEach(
      Collection<T> items, Function<T, String> nameOf, ProgressLine progress, Job<T> job) {
    ExecutorService workers = Executors.newFixedThreadPool(WORKERS);
    try {
      List<Future<?>> running = new ArrayList<>();
      items.forEach(
          item ->
              running.add(
                  workers.submit(
                      () -> {
                        attempt(nameOf.apply(item), item, job);
                        progress.step();
                      })));
      for (Future<?> next : running) {
        next.get();
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Stop("interrupted");
    } finally {
      workers.shutdownNow();
    }
  }

  public void record(String name, String status, @Nullable String id) {
    skills.put(name, Trees.of("skill", name, "status", status, "id", id));
  }

  public void fail(String name, List<Finding> findings) {
    findings.forEach(finding -> finding.print(terminal));
    skills.put(
        name,
        Trees.of("skill", name, "status", FAILED)
            .set("problems", Trees.array(findings.stream().map(Finding::json).toList())));
  }

  public @Nullable String statusOf(String name) {
    ObjectNode entry = skills.get(name);
    return entry == null ? null : entry.path("status").asText();
  }

  public boolean hasFailures() {
    return counts().containsKey(FAILED);
  }

  /** A line for each skill that is not unchanged. */
  public List<String> changes() {
    return skills.values().stream()
        .filter(entry -> !entry.path("status").asText().equals("unchanged"))
        .map(entry -> entry.path("status").asText() + " " + entry.path("skill").asText())
        .toList();
  }

  /** Such as "3 created, 61 unchanged". */
  public String summary() {
    return skills.isEmpty()
        ? "no skills"
        : counts().entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", "));
  }

  public ObjectNode json() {
    ObjectNode json = Trees.object();
    counts().forEach(json.putObject("counts")::put);
    return json.set("skills", Trees.array(skills.values()));
  }

  private Map<String, Long> counts() {
    return skills.values().stream()
        .collect(
            Collectors.groupingBy(
                entry -> entry.path("status").asText(), TreeMap::new, Collectors.counting()));
  }

  private <T> void attempt(String name, T item, Job<T> job) {
    try {
      job.run(item);
    } catch (IOException e) {
      fail(name, Stop.of(e).findings().stream().map(finding -> finding.under(name)).toList());
    } catch (Stop e) {
      if (e instanceof Refused refused
          && Set.of(Refused.UNREACHABLE, 401, 403, 503).contains(refused.status())) {
        throw e;
      }
      fail(name, e.findings().stream().map(finding -> finding.under(name)).toList());
    }
  }
}
