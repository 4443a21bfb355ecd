package dev.skillstream.index;

import dev.skillstream.tables.Sql;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Something that is derived from the skills in the tables, one vault at a time. */
public interface Index {
  /** Raising it makes every vault be indexed again, while the old entries keep answering. */
  int rules();

  @Nullable Checkpoint checkpointOf(Sql sql, String vaultId);

  /**
   * Takes in some changes, and moves on. Does nothing if another process has left {@code from}.
   *
   * @param changed every skill that changed, the deleted ones too
   */
  void apply(
      String vaultId,
      @Nullable Checkpoint from,
      Checkpoint to,
      List<String> changed,
      Stream<SkillTexts> live);
}
