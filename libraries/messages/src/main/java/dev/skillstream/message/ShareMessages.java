package dev.skillstream.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What the routes for share links take and give. */
public final class ShareMessages {
  private ShareMessages() {}

  /** A skill by id or slug, or without one the whole {@code vault}. */
  public record NewShare(
      @Nullable String skill,
      @Nullable String vault,
      @Nullable Boolean live,
      @Nullable Instant expiresAt) {}

  /** The URL is shown only this once. */
  public record Link(String id, String url) {}

  /** With a {@code skill}, only that one is taken out of the link. */
  public record OnlySkill(@Nullable String skill, @Nullable String vault) {}

  public record InVault(@Nullable String vault) {}

  /**
   * Skill ids, with commas between them. With a {@code version} of the first, all are read as they
   * were when that was written.
   */
  public record BundleQuery(@Range(max = 40_000) String skills, @Nullable @Range Integer version) {}
}
