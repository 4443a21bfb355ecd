package dev.skillstream.message;

import dev.skillstream.wire.Limits;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the routes for skills take and give. */
public final class SkillMessages {
  private SkillMessages() {}

  public record ListQuery(
      @Nullable String vault,
      @Nullable String contains,
      @Nullable Instant at,
      @Nullable String cursor,
      @Nullable @Range(max = 1_000) Integer limit) {}

  public record GetQuery(
      @Nullable String vault,
      @Nullable @Range Integer version,
      @Nullable Instant at,
      @Nullable Boolean content) {
    public static final GetQuery OUTLINE = new GetQuery(null, null, null, false);
  }

  public record CreateQuery(@Nullable Boolean dryRun) {}

  public record Together(@Range(max = 1_000) List<JointWrite> writes) {}

  public record Copy(@Nullable String slug, @Nullable String name, @Nullable String vaultId) {}

  /**
   * {@code plan} is that of a dry run, whose diff is then exactly what is applied. {@code also}
   * holds the ids of places that it would leave, to rewrite too.
   */
  public record NewSlug(
      String slug,
      @Nullable String plan,
      @Nullable @Range(min = 0, max = 1_000) List<String> also) {}

  /**
   * How to deprecate a skill. A replacement or a reason that is left out stays as it is.
   *
   * @param use the replacement, as slug, vault/slug or id
   * @param rewrite whether the vault's certain references move to it; {@code plan} and {@code also}
   *     are then as in {@link NewSlug}
   * @param clear whether to take the deprecation back
   */
  public record Retirement(
      @Nullable String use,
      @Nullable @Range(min = 0, max = 1_000) String reason,
      @Nullable Boolean rewrite,
      @Nullable Boolean clear,
      @Nullable String plan,
      @Nullable @Range(min = 0, max = 1_000) List<String> also) {}

  /** Moves the references of {@code vault} from a deprecated skill to its replacement. */
  public record Migration(
      String vault,
      @Nullable String plan,
      @Nullable @Range(min = 0, max = 1_000) List<String> also) {}

  public record SearchQuery(
      @Range(max = 4_000) String q,
      @Nullable String vault,
      @Nullable @Range(max = 100) Integer limit) {}

  public record CompletionQuery(
      @Nullable @Range(min = 0, max = 1_000) String q,
      @Nullable String vault,
      @Nullable @Range(max = 50) Integer limit) {}

  public enum Form {
    RENDERED,
    EDITOR,
    STORAGE
  }

  public record Conversion(
      @Range(min = 0, max = 4 * Limits.MARKDOWN_SIZE) String markdown,
      Form to,
      @Nullable @Uuid String skillId) {}

  public record Converted(String markdown) {}
}
