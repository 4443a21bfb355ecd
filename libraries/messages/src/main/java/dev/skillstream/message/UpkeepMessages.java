package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.outcome.DeadLetter;
import dev.skillstream.wire.Times;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the routes for administration take and give. */
public final class UpkeepMessages {
  private UpkeepMessages() {}

  public record Newest(@Nullable @Range(max = 1_000) Integer limit) {}

  /** A line of a check or a rebuild. Only the last has more than the count of commands. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record AuditLine(
      long commands, @Nullable Long differences, @Nullable List<String> examples) {}

  /** A {@link DeadLetter}. */
  public record Letter(
      String time,
      String reason,
      @Nullable Integer partition,
      @Nullable Long offset,
      @Nullable ByteBuffer key,
      @Nullable ByteBuffer value,
      int size) {
    public static Letter of(DeadLetter letter) {
      return new Letter(
          Times.text(letter.getTime()),
          letter.getReason(),
          letter.getPartition(),
          letter.getOffset(),
          letter.getKey(),
          letter.getValue(),
          letter.getSize());
    }
  }
}
