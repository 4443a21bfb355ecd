package dev.skillstream.wire;

import dev.skillstream.graph.GraphDetails;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/** The header in which a record of the two graph topics carries its {@link GraphDetails}. */
public final class GraphHeader {
  public static final String NAME = "skillstream.graph";

  private GraphHeader() {}

  /** No header, if there is nothing to say. */
  public static List<Header> of(Wire wire, GraphDetails details) {
    return details.getUses().isEmpty()
            && details.getDeprecated().isEmpty()
            && details.getProposals().isEmpty()
        ? List.of()
        : List.of(new RecordHeader(NAME, wire.encode(details)));
  }

  /** Its lists are empty for a record without the header. */
  public static GraphDetails read(Wire wire, ConsumerRecord<?, ?> record) {
    Header header = record.headers().lastHeader(NAME);
    return header == null ? none() : wire.decode(header.value(), GraphDetails.class);
  }

  public static GraphDetails none() {
    return new GraphDetails(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
  }
}
