package dev.skillstream.message;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One command of a vault, in words.
 *
 * @param undoable whether it changed anything that an undo would put back
 * @param undoes the command that its sender says it took back
 * @param undoneBy the last command that took this one back
 * @param skills the first few of the versions that it made
 * @param skillCount how many versions it made
 */
public record Activity(
    long sequence,
    String time,
    String actor,
    String actorName,
    String summary,
    boolean undoable,
    @Nullable Long undoes,
    @Nullable Long undoneBy,
    List<Made> skills,
    int skillCount,
    @Nullable Commit source) {

  /**
   * A version of a skill.
   *
   * @param action created, updated, deleted or restored
   */
  public record Made(String id, String slug, int version, String action) {}
}
