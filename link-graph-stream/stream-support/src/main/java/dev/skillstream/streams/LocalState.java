package dev.skillstream.streams;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Knows whether the stores on this disk can be brought up to date from the changelog. They cannot
 * if they came from another changelog, are ahead of it, or have been away for so long that Kafka
 * has dropped tombstones that they never saw. Kafka's {@code state.cleanup.dir.max.age.ms} covers
 * only the last, and only at a start, not after a pause.
 */
public final class LocalState {
  // So that a brief retention cannot make a running process doubt itself between two looks.
  private static final Duration LEAST_PATIENCE = Duration.ofMinutes(1);

  private final Admin admin;
  private final String changelog;
  private final int partitions;
  private final Path file;
  private final Duration maxAge;
  private volatile @Nullable Sighting last;

  /** The changelog, as a process that was following it saw it. */
  record Sighting(String topicId, Instant time, List<Long> ends) {
    boolean leadsTo(Sighting now, Duration maxAge) {
      return topicId.equals(now.topicId)
          && ends.size() == now.ends.size()
          && IntStream.range(0, ends.size()).allMatch(i -> ends.get(i) <= now.ends.get(i))
          && (ends.equals(now.ends)
              || Duration.between(time, now.time).abs().compareTo(maxAge) < 0);
    }
  }

  public LocalState(
      Admin admin, String changelog, int partitions, Path folder, Duration tombstoneLife) {
    this.admin = admin;
    this.changelog = changelog;
    this.partitions = partitions;
    file = folder.resolve("last-seen");
    maxAge = tombstoneLife.dividedBy(2);
  }

  /** Wipes the stores unless they are known to be fit. */
  public synchronized void prepare(Runnable wipe)
      throws IOException, ExecutionException, InterruptedException {
    Sighting before = read();
    Sighting now = look();
    if (before == null || !before.leadsTo(now, maxAge)) {
      wipe.run();
    }
    save(now);
  }

  /**
   * Notes that the process is still following the changelog.
   *
   * @throws Unfit if it has not been for too long
   */
  public synchronized void confirm() throws IOException, ExecutionException, InterruptedException {
    Sighting now = look();
    if (last != null && !last.leadsTo(now, patience())) {
      throw new Unfit(
          "this process has been cut off from "
              + changelog
              + " for so long that its state may be stale; start it again, and it reads the state"
              + " afresh");
    }
    save(now);
  }

  /** As {@link #confirm}, but asks Kafka only after a long silence. */
  public void check() {
    try {
      if (isOverdue()) {
        confirm();
      }
    } catch (IOException | ExecutionException e) {
      throw new KafkaException(e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private boolean isOverdue() {
    Sighting seen = last;
    return seen != null && seen.time.plus(patience()).isBefore(Instant.now());
  }

  private Duration patience() {
    return maxAge.compareTo(LEAST_PATIENCE) > 0 ? maxAge : LEAST_PATIENCE;
  }

  private Sighting look() throws ExecutionException, InterruptedException {
    return new Sighting(
        TopicAdmin.idOf(admin, changelog),
        Instant.now(),
        TopicAdmin.ends(admin, changelog, partitions));
  }

  private void save(Sighting now) throws IOException {
    last = now;
    Files.createDirectories(file.getParent());
    Path next = file.resolveSibling("last-seen.next");
    Files.write(
        next,
        Stream.concat(Stream.of(now.topicId, now.time), now.ends.stream())
            .map(Object::toString)
            .toList());
    Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private @Nullable Sighting read() {
    try {
      List<String> lines = Files.readAllLines(file);
      return new Sighting(
          lines.get(0),
          Instant.parse(lines.get(1)),
          lines.stream().skip(2).map(Long::valueOf).toList());
    } catch (IOException | RuntimeException missingOrDamaged) {
      return null;
    }
  }
}
