package dev.skillstream.wire;

import dev.skillstream.outcome.OutcomeDetails;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** The header in which each record of the outcomes topic carries its {@link OutcomeDetails}. */
public final class OutcomeHeader {
  public static final String NAME = "skillstream.details";

  /** The code of the warning that a repeated command id came with other content than at first. */
  public static final String ID_REUSED = "command-id-reused";

  private OutcomeHeader() {}

  public static Header of(Wire wire, OutcomeDetails details) {
    return new RecordHeader(NAME, wire.encode(details));
  }

  /** Null for a record that a version before 0.3.0 wrote. */
  public static @Nullable OutcomeDetails read(Wire wire, ConsumerRecord<?, ?> record) {
    Header header = record.headers().lastHeader(NAME);
    return header == null ? null : wire.decode(header.value(), OutcomeDetails.class);
  }
}
