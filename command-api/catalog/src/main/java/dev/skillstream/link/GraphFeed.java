package dev.skillstream.link;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.graph.DeprecatedSkill;
import dev.skillstream.graph.EdgeChange;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.GraphDetails;
import dev.skillstream.graph.ProposalChange;
import dev.skillstream.json.AvroJson;
import dev.skillstream.message.Failure;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.read.Reads;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.GraphHeader;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.TopicScan;
import dev.skillstream.wire.Topics;
import dev.skillstream.write.Commands;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * The graph-changes topic over HTTP, as far as a caller may see it. Each reader has a Kafka
 * consumer of its own, so a slow one delays no one else.
 *
 * <p>A cursor names the last record of each vault by sequence, which still holds after a restore.
 * It ends with the time at which the reader was last up to date, which only says where to start
 * looking.
 */
public final class GraphFeed implements AutoCloseable {
  private static final int MAX_READERS = 64;
  private static final int MAX_SNAPSHOTS = 4;
  private static final Duration QUIET = Duration.ofSeconds(2);

  /** Covers an open transaction, and clocks that differ between machines. */
  private static final Duration SLACK = Duration.ofHours(1);

  /**
   * For a reader who starts at the present, and so needs only what the tables do not show yet. The
   * records within the slack are read and dropped, which for an hour of a busy vault takes seconds.
   */
  private static final Duration SLACK_AT_PRESENT = Duration.ofMinutes(2);

  private static final Pattern CURSOR = Pattern.compile("(.*)@(\\d{1,12})");

  private final Reads reads;
  private final Callers callers;
  private final Cluster cluster;
  private final Database database;
  private final Commands commands;
  private final Semaphore readers = new Semaphore(MAX_READERS);
  private final Semaphore snapshots = new Semaphore(MAX_SNAPSHOTS);
  private volatile boolean closed;

  public GraphFeed(
      Reads reads, Callers callers, Cluster cluster, Database database, Commands commands) {
    this.database = database;
    this.commands = commands;
    this.reads = reads;
    this.callers = callers;
    this.cluster = cluster;
  }

  /**
   * Streams until the reader leaves, or loses the right to read. A cursor to {@code resume} from
   * overrules the query's start.
   */
  public void stream(
      FeedReader out, String token, LinkMessages.GraphFeedQuery query, @Nullable String resume)
      throws IOException {
    Caller caller = callers.authenticate(token);
    Set<String> scope = caller.scope(query.vault());
    boolean snapshot = Objects.equals(query.snapshot(), true);
    if (snapshot && query.from() != null) {
      throw Failure.invalid(
          "snapshot", "a snapshot is of the present, so give snapshot or from, not both");
    }
    take(readers, MAX_READERS + " readers of the graph's changes");
    try (KafkaConsumer<String, byte[]> consumer =
        cluster.consumer(Map.of("fetch.max.bytes", Limits.MIB, "max.poll.records", 100))) {
      Session session = new Session(out, token, query.vault() == null ? null : scope, consumer);
      if (resume != null && !resume.isEmpty()) {
        session.resume(resume, scope);
      } else if (snapshot) {
        session.sendSnapshot(scope);
      } else {
        session.start(caller, scope, query.from());
      }
      session.follow();
    } catch (UnknownTopicOrPartitionException | TopicAuthorizationException e) {
      throw new Failure(
          Failure.Kind.UNAVAILABLE,
          "The graph topics cannot be read; a process must run the graph role, and the api role"
              + " must be allowed to read them");
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } finally {
      readers.release();
    }
  }

  private static void take(Semaphore room, String limit) {
    if (!room.tryAcquire()) {
      throw new Failure(
          Failure.Kind.OVERLOADED, "The limit of " + limit + " is reached; try again shortly");
    }
  }

  private final class Session {
    private final FeedReader out;
    private final String token;
    private final @Nullable Set<String> only;
    private final KafkaConsumer<String, byte[]> consumer;
    private final List<TopicPartition> partitions;
    private final FeedIds ids = new FeedIds(database, commands);
    private FeedCursor cursor = new FeedCursor();
    private Instant since = Instant.now();
    private Duration slack = SLACK;
    private Set<String> followed = Set.of();

    Session(
        FeedReader out,
        String token,
        @Nullable Set<String> only,
        KafkaConsumer<String, byte[]> consumer) {
      this.out = out;
      this.token = token;
      this.only = only;
      this.consumer = consumer;
      partitions = Cluster.partitionsOf(cluster.topics().graphChanges(), consumer);
    }

    void resume(String text, Set<String> scope) throws IOException {
      Matcher parts = CURSOR.matcher(text);
      if (!parts.matches()) {
        throw Failure.invalid(
            "Last-Event-ID", "Last-Event-ID must be the id of an event of this feed");
      }
      cursor = ids.resume(parts.group(1), scope);
      since =
          Instant.ofEpochSecond(Math.min(Long.parseLong(parts.group(2)), since.getEpochSecond()));
      out.started(place());
    }

    void start(Caller caller, Set<String> scope, @Nullable Instant from) throws IOException {
      cursor =
          ids.start(
              reads.read(
                  caller, reading -> FeedCursor.at(reading.tables().history(), scope, from)));
      since =
          from == null || from.isAfter(since)
              ? since
              : from.isBefore(Instant.EPOCH) ? Instant.EPOCH : from;
      slack = from == null ? SLACK_AT_PRESENT : SLACK;
      out.started(place());
    }

    /** Its events have no cursor, so a reader who is cut off within it gets it again. */
    void sendSnapshot(Set<String> scope) throws IOException {
      take(snapshots, MAX_SNAPSHOTS + " snapshots at once");
      try (TopicScan scan = new TopicScan(cluster, cluster.topics().graph())) {
        out.started(null);
        GraphSnapshot snapshot = new GraphSnapshot(scan, cluster.wire(), scope);
        snapshot.send(
            cursor,
            change -> {
              ids.reached(change.getTime());
              Caller caller = callers.authenticate(token);
              if (caller.canRead(change.getVaultId())) {
                send(caller, change, snapshot.deprecated, List.of(), null);
              }
            });
      } finally {
        snapshots.release();
      }
      ids.start(cursor);
      out.event(place(), null);
      out.paused(false);
    }

    void follow() throws IOException {
      for (long written = System.nanoTime(); !closed; ) {
        Instant asked = Instant.now();
        ConsumerRecords<String, byte[]> records =
            followed.isEmpty() ? ConsumerRecords.empty() : consumer.poll(Duration.ofMillis(500));
        Caller caller = callers.ofToken(token);
        if (caller == null || (only != null && !caller.vaultIds().containsAll(only))) {
          return;
        }
        if (!followed.equals(only == null ? caller.vaultIds() : only)) {
          seek(only == null ? caller.vaultIds() : only);
          continue;
        }
        boolean sent = false;
        for (ConsumerRecord<String, byte[]> record : records) {
          sent |= followed.contains(record.key()) && sendIfNew(caller, record);
        }
        if (consumer.assignment().stream()
            .allMatch(partition -> consumer.currentLag(partition).orElse(1) == 0)) {
          since = asked;
        }
        if (sent || System.nanoTime() - written >= QUIET.toNanos()) {
          // Only a write shows that the reader has gone.
          out.paused(!sent);
          written = System.nanoTime();
        }
      }
    }

    /** A vault that the reader has joined since is read from its beginning. */
    private void seek(Set<String> vaultIds) {
      if (!cursor.vaultIds().containsAll(vaultIds)) {
        since = Instant.EPOCH;
      }
      cursor.vaultIds().retainAll(vaultIds);
      vaultIds.forEach(id -> cursor.move(id, cursor.in(id)));
      followed = Set.copyOf(vaultIds);
      Map<TopicPartition, Long> times = new HashMap<>();
      vaultIds.forEach(
          id ->
              times.put(
                  partitions.get(Topics.partitionOf(id, partitions.size())),
                  Math.max(0, since.minus(slack).toEpochMilli())));
      slack = SLACK;
      consumer.assign(times.keySet());
      Map<TopicPartition, Long> ends = consumer.endOffsets(times.keySet());
      consumer
          .offsetsForTimes(times)
          .forEach(
              (partition, found) ->
                  consumer.seek(
                      partition,
                      found == null ? requireNonNull(ends.get(partition)) : found.offset()));
    }

    private boolean sendIfNew(Caller caller, ConsumerRecord<String, byte[]> record) {
      GraphChange change = cluster.wire().decode(record.value(), GraphChange.class);
      FeedCursor.Position last = cursor.in(change.getVaultId());
      // What new rules find is filed under the vault's last command, but is no part of it.
      boolean isNew =
          change.getSequence() != last.sequence()
              ? change.getSequence() > last.sequence()
              : last.event() == FeedCursor.Position.WHOLE
                  ? change.getCause().equals(GraphWords.RULES_CHANGED)
                  : change.getIndex() > last.event();
      if (isNew) {
        cursor.move(
            change.getVaultId(), new FeedCursor.Position(change.getSequence(), change.getIndex()));
        ids.reached(change.getTime());
        GraphDetails details = GraphHeader.read(cluster.wire(), record);
        send(
            caller,
            change,
            details.getDeprecated().stream()
                .collect(Collectors.toMap(DeprecatedSkill::getId, skill -> skill)),
            details.getProposals().stream()
                .filter(
                    one ->
                        one.getAuthorId().equals(caller.id())
                            || caller.vault(change.getVaultId()).manages())
                .toList(),
            place());
      }
      return isNew;
    }

    /**
     * Leaves out the links into vaults that the caller cannot read, and a change that has nothing
     * else.
     */
    private void send(
        Caller caller,
        GraphChange change,
        Map<String, DeprecatedSkill> deprecated,
        List<ProposalChange> proposals,
        @Nullable String place) {
      change.setAdded(readable(caller, change.getAdded()));
      change.setChanged(readable(caller, change.getChanged()));
      change.setRemoved(readable(caller, change.getRemoved()));
      boolean empty =
          Stream.of(
                  change.getNodes(),
                  change.getAdded(),
                  change.getChanged(),
                  change.getRemoved(),
                  proposals)
              .allMatch(List::isEmpty);
      try {
        if (!empty || place == null || (change.getLast() && change.getIndex() > 0)) {
          JsonNode json = AvroJson.write(change);
          for (JsonNode node : json.path("nodes")) {
            DeprecatedSkill skill = deprecated.get(node.path("id").asText());
            if (skill != null) {
              ((ObjectNode) node).put("deprecated", true).put("replacedBy", skill.getReplacedBy());
            }
          }
          proposals.forEach(
              one -> ((ObjectNode) json).withArrayProperty("proposals").add(AvroJson.write(one)));
          out.event(place, json);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private static List<EdgeChange> readable(Caller caller, List<EdgeChange> edges) {
      return edges.stream().filter(edge -> caller.canRead(edge.getTargetVaultId())).toList();
    }

    private String place() {
      return ids.write(cursor) + "@" + since.getEpochSecond();
    }
  }

  @Override
  public void close() {
    closed = true;
  }
}
