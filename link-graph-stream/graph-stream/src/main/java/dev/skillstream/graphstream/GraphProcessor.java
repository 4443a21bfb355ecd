package dev.skillstream.graphstream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.derive.Deriver;
import dev.skillstream.event.ContentErased;
import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.streams.Routed;
import dev.skillstream.streams.StoreEntries;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.WholeCommands;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.jspecify.annotations.Nullable;

/**
 * Gathers events into commands for the deriver. A transaction may end within a command, so the
 * store says where the first unfinished one starts, and after a restart the processor reads that
 * part of the log again.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before anything else.
final class GraphProcessor implements Processor<String, byte[], String, Routed> {
  private static final String POSITION = "position";
  private static final String REVISION = "edition";
  private static final int REFRESHED_AT_ONCE = 50;

  private final GraphTopology setup;
  private final WholeCommands commands = new WholeCommands();
  private final IdentityHashMap<Event, Long> offsets = new IdentityHashMap<>();
  private ProcessorContext<String, Routed> context;
  private StoreEntries entries;
  private LogReader log;
  private LoggedContent content;
  private Deriver deriver;
  private Cancellable refreshing;
  private long next;
  private boolean resumed;

  GraphProcessor(GraphTopology setup) {
    this.setup = setup;
  }

  @Override
  public void init(ProcessorContext<String, Routed> context) {
    this.context = context;
    entries = new StoreEntries(context.getStateStore(GraphTopology.STORE));
    log = setup.logs().apply(context.taskId().partition());
    content = new LoggedContent(entries, log, setup.wire());
    deriver = new Deriver(entries, content, setup.scans(), setup.outputTo(context));
    refreshing =
        context.schedule(
            Duration.ofMillis(1),
            PunctuationType.WALL_CLOCK_TIME,
            time -> {
              if (!refreshSome()) {
                refreshing.cancel();
              }
              context.commit();
            });
  }

  @Override
  public void process(Record<String, byte[]> record) {
    RecordMetadata place = context.recordMetadata().orElseThrow();
    // The store's cache keeps the source record's bytes with each entry, for error handlers, and
    // does not count them. A full cache could hold gigabytes of content. No setting turns that off.
    ((ProcessorRecordContext) place).freeRawRecord();
    if (!resumed) {
      next = Long.parseLong(requireNonNullElse(text(POSITION), "0"));
      readAgainUpTo(place.offset());
      resumed = true;
      // An empty store needs no refresh, but must say what revision its entries will be of.
      if (text(REVISION) == null) {
        refreshSome();
      }
    }
    if (place.offset() >= next) {
      ConsumerRecord<String, byte[]> logged =
          new ConsumerRecord<>(
              place.topic(), place.partition(), place.offset(), record.key(), record.value());
      record.headers().forEach(logged.headers()::add);
      accept(logged);
    }
  }

  private void readAgainUpTo(long end) {
    for (boolean more = next < end; more; ) {
      List<ConsumerRecord<String, byte[]>> missed =
          log.from(next).stream().filter(record -> record.offset() < end).toList();
      missed.forEach(this::accept);
      more = !missed.isEmpty();
    }
  }

  private void accept(ConsumerRecord<String, byte[]> record) {
    next = record.offset() + 1;
    Event event = Facts.read(setup.wire(), record);
    if (event == null) {
      return;
    }
    if (event.getBody() instanceof ContentWritten piece) {
      content.add(event, piece, record.offset());
    } else if (event.getBody() instanceof ContentErased erased) {
      content.erase(erased);
    } else if (event.getBody() instanceof SkillWritten) {
      offsets.put(event, record.offset());
    }
    List<Event> command =
        event.getBody() instanceof ContentWritten && !event.getLast() ? null : commands.add(event);
    if (command != null) {
      deriver.apply(command, written -> requireNonNull(offsets.get(written)));
      if (commands.isBetweenCommands()) {
        offsets.clear();
        content.forgetRecent();
        entries.put(POSITION, Long.toString(next).getBytes(UTF_8));
      }
    }
  }

  /**
   * After the rules for names have changed, or the graph topic has been made again, every skill is
   * refreshed, a few in each transaction. The store holds the revision and the key to go on from.
   *
   * @return false if nothing is left
   */
  private boolean refreshSome() {
    String revision = setup.revision() + " ";
    String stored = text(REVISION);
    if (revision.equals(stored)) {
      return false;
    }
    String from =
        stored != null && stored.startsWith(revision)
            ? stored.substring(revision.length())
            : Deriver.SKILL_KEYS;
    List<String> keys =
        stored == null
            ? List.of()
            : entries.page(Deriver.SKILL_KEYS, from, REFRESHED_AT_ONCE + 1).stream()
                .map(entry -> entry.key)
                .toList();
    keys.stream()
        .limit(REFRESHED_AT_ONCE)
        .forEach(
            key ->
                deriver.refresh(
                    key,
                    offset -> (SkillWritten) requireNonNull(content.eventAt(offset)).getBody()));
    if (commands.isBetweenCommands()) {
      content.forgetRecent();
    }
    entries.put(
        REVISION,
        (revision + (keys.size() > REFRESHED_AT_ONCE ? keys.get(REFRESHED_AT_ONCE) : ""))
            .getBytes(UTF_8));
    return keys.size() > REFRESHED_AT_ONCE;
  }

  private @Nullable String text(String key) {
    byte[] value = entries.get(key);
    return value == null ? null : new String(value, UTF_8);
  }

  @Override
  public void close() {
    if (log != null) {
      log.close();
    }
  }
}
