package dev.skillstream.catalog;

import dev.skillstream.message.Failure;
import dev.skillstream.message.Failure.Kind;
import dev.skillstream.tables.DatabaseException;
import org.apache.kafka.common.KafkaException;
import org.slf4j.LoggerFactory;

/** Turns any exception into what a caller may be told. */
public final class Failures {
  private Failures() {}

  /** What to tell the caller about any exception. The cause of a surprise goes only to the log. */
  public static Failure from(Exception e) {
    if (e instanceof Failure failure) {
      return failure;
    }
    LoggerFactory.getLogger(Failure.class).warn("A request failed", e);
    if (e instanceof DatabaseException || e instanceof KafkaException) {
      return new Failure(
          Kind.UNAVAILABLE,
          (e instanceof KafkaException ? "Kafka" : "The database")
              + " is not answering; try again shortly");
    }
    return new Failure(Kind.INTERNAL, "Something went wrong on the server; its log has the cause");
  }
}
