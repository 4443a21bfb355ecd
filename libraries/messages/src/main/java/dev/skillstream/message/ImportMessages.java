package dev.skillstream.message;

import dev.skillstream.wire.Limits;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the routes for importing many skills, and for following a git repository, take and give. */
public final class ImportMessages {
  private ImportMessages() {}

  /** One command. With a {@code source}, it is on record as coming from that commit. */
  public record Import(
      @Range(min = 0, max = Limits.COMMAND_CHANGES) List<JointWrite> writes,
      @Nullable NewCommit source) {}

  /** The fields of the change {@code CommitNoted}. */
  public record NewCommit(
      String repository,
      String location,
      String folder,
      String commit,
      String author,
      Instant authoredAt,
      String subject,
      List<String> passed,
      boolean complete,
      @Nullable String previous) {}

  /**
   * A folder of a repository that a vault follows.
   *
   * @param commit the last one that was imported whole
   * @param skills all that it has ever written
   */
  public record Followed(
      String repository,
      String location,
      String folder,
      @Nullable String commit,
      List<FollowedSkill> skills) {}

  /**
   * A skill that a repository has written.
   *
   * @param slug as the repository last gave it
   * @param deleted whether the repository deleted it
   * @param version the last one that came from the repository
   * @param latest the skill's present version, which is higher if it was changed in the store
   */
  public record FollowedSkill(String id, String slug, boolean deleted, int version, int latest) {}

  /** {@code skill} or {@code vault} says whose commits {@code git:} means. */
  public record MomentQuery(Instant at, @Nullable String vault, @Nullable String skill) {}

  public record ResolvedMoment(String time) {}
}
