package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.finding.Finding;
import dev.skillstream.report.Reporter;
import dev.skillstream.report.Steps;
import dev.skillstream.report.Stop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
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

  private final Reporter reporter;
  private final Map<String, Entry> skills = new ConcurrentSkipListMap<>();

  /** One skill. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Entry(
      String skill, String status, @Nullable String id, @Nullable List<Finding> problems) {}

  /** All of them, with how many have each status. */
  public record Result(Map<String, Long> counts, List<Entry> skills) {}

  /** The work for one skill. */
  public interface Job<T> {
    void run(T item) throws IOException;
  }

  public Tally(Reporter reporter) {
    this.reporter = reporter;
  }

  /** Runs a job for several items at a time. A failure that would hit them all ends the command. */
  public <T> void forEach(
      Collection<T> items, Function<T, String> nameOf, Steps progress, Job<T> job) {
    inParallel(
        items,
        item -> {
          attempt(nameOf.apply(item), item, job);
          progress.step();
        });
  }

  /** Runs work that reports on its own skills, for several items at a time. */
  static <T> void inParallel(Collection<T> items, Job<T> work) {
    ExecutorService workers = Executors.newFixedThreadPool(WORKERS);
    try {
      List<Future<?>> running = new ArrayList<>();
      for (T item : items) {
        running.add(
            workers.submit(
                () -> {
                  work.run(item);
                  return null;
                }));
      }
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
    skills.put(name, new Entry(name, status, id, null));
  }

  void fail(String name, List<Finding> inSkill) {
    List<Finding> findings = inSkill.stream().map(finding -> finding.under(name)).toList();
    findings.forEach(reporter::report);
    skills.put(name, new Entry(name, FAILED, null, findings));
  }

  public @Nullable String statusOf(String name) {
    Entry entry = skills.get(name);
    return entry == null ? null : entry.status;
  }

  public boolean hasFailed(String name) {
    return FAILED.equals(statusOf(name));
  }

  public boolean hasFailures() {
    return counts().containsKey(FAILED);
  }

  /** A line for each skill that is not unchanged. */
  public List<String> changes() {
    return skills.values().stream()
        .filter(entry -> !entry.status.equals("unchanged"))
        .map(entry -> entry.status + " " + entry.skill)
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

  public Result result() {
    return new Result(counts(), List.copyOf(skills.values()));
  }

  private Map<String, Long> counts() {
    return skills.values().stream()
        .collect(Collectors.groupingBy(entry -> entry.status, TreeMap::new, Collectors.counting()));
  }

  <T> void attempt(String name, T item, Job<T> job) {
    try {
      job.run(item);
    } catch (IOException e) {
      fail(name, Stop.of(e).findings());
    } catch (UncheckedIOException e) {
      fail(name, Stop.of(requireNonNull(e.getCause())).findings());
    } catch (Stop e) {
      if (e.wouldHitEverySkill()) {
        throw e;
      }
      fail(name, e.findings());
    }
  }
}
