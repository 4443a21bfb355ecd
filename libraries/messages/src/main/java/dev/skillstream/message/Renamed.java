package dev.skillstream.message;

import dev.skillstream.screening.Screen;
import java.util.List;

/**
 * What a rename does, or a deprecation, whose {@code slug} is that of the replacement.
 *
 * @param plan stands for the versions that the diff was made from; giving it back makes the rename
 *     fail unless it is still that very change
 */
public record Renamed(
    String id,
    String from,
    String slug,
    int references,
    int skills,
    String diff,
    String plan,
    List<Place> left,
    List<String> warnings) {
  /** A preview is pasted into reviews and read by models, so it repeats no secret. */
  public Renamed {
    diff = Screen.masked(diff);
  }

  /**
   * A use of the old name that is not rewritten, unless its {@code id} is given back as one of
   * {@code also}.
   *
   * @param place the skill, file and line
   * @param doubtful true if it counts as a reference, and false if it is only the same word
   */
  public record Place(String id, String place, String text, boolean doubtful) {
    public Place {
      text = Screen.masked(text);
    }
  }
}
