package dev.skillstream.server;

import java.io.IOException;
import java.lang.reflect.Field;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.KafkaStorageException;
import org.apache.kafka.image.MetadataDelta;
import org.apache.kafka.image.MetadataImage;
import org.apache.kafka.image.loader.LoaderManifest;
import org.apache.kafka.image.publisher.MetadataPublisher;
import org.apache.kafka.storage.internals.log.LocalLog;
import org.apache.kafka.storage.internals.log.LogSegment;
import org.apache.kafka.storage.internals.log.UnifiedLog;

/**
 * A partition's files, of which a write syncs only the records. Kafka would also sync two indexes,
 * each in two ways, which is four syncs in five. After a crash it rebuilds the indexes of the last
 * segment from the records in any case, so they need to be on disk only once the segment is not the
 * last, or the broker has stopped cleanly.
 *
 * <p>Kafka has no setting for this. A log that has not been taken over yet just syncs everything.
 */
final class RecordsOnlyLog extends LocalLog {
  private volatile boolean indexesUnsynced;

  private RecordsOnlyLog(LocalLog stock) {
    super(
        stock.dir(),
        stock.config(),
        stock.segments(),
        stock.recoveryPoint(),
        stock.logEndOffsetMetadata(),
        stock.scheduler(),
        stock.time(),
        stock.topicPartition(),
        stock.logDirFailureChannel());
  }

  /** Takes over each log once the broker has made it. It runs on the thread that makes them. */
  static MetadataPublisher forEach(Supplier<Iterable<UnifiedLog>> logs) {
    return new MetadataPublisher() {
      @Override
      public String name() {
        return "RecordsOnlyLog";
      }

      @Override
      public void onMetadataUpdate(
          MetadataDelta delta, MetadataImage image, LoaderManifest manifest) {
        logs.get().forEach(RecordsOnlyLog::takeOver);
      }
    };
  }

  static void takeOver(UnifiedLog log) {
    try {
      Field files = field("localLog");
      synchronized (field("lock").get(log)) {
        LocalLog stock = (LocalLog) files.get(log);
        if (!(stock instanceof RecordsOnlyLog)) {
          files.set(log, new RecordsOnlyLog(stock));
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This version of Kafka keeps its logs differently", e);
    }
  }

  private static Field field(String name) throws NoSuchFieldException {
    Field field = UnifiedLog.class.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  @Override
  public void flush(long offset) throws IOException {
    LogSegment last = segments().activeSegment();
    // The first sync of a segment is Kafka's own, which covers its folder and the segments before.
    if (last.baseOffset() < recoveryPoint()) {
      indexesUnsynced = true;
      last.log().flush();
    } else {
      super.flush(offset);
    }
  }

  @Override
  public LogSegment roll(Long expectedNextOffset) {
    syncIndexes();
    return super.roll(expectedNextOffset);
  }

  @Override
  public void close() {
    syncIndexes();
    super.close();
  }

  private void syncIndexes() {
    try {
      if (indexesUnsynced && segments().nonEmpty()) {
        segments().activeSegment().flush();
      }
      indexesUnsynced = false;
    } catch (IOException e) {
      String failure = "The indexes of " + topicPartition() + " cannot be synced";
      logDirFailureChannel().maybeAddOfflineLogDir(parentDir(), failure, e);
      throw new KafkaStorageException(failure, e);
    }
  }
}
