package dev.skillstream.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What the routes for links and graphs take and give. */
public final class LinkMessages {
  private LinkMessages() {}

  public record LinksQuery(
      @Nullable String vault,
      @Nullable Instant at,
      @Nullable String cursor,
      @Nullable @Range(max = 1_000) Integer limit,
      @Nullable Boolean named) {}

  public record NamedQuery(
      @Nullable Instant at, @Nullable String cursor, @Nullable @Range(max = 1_000) Integer limit) {}

  /** With {@code file}, the references to that file of the skill. */
  public record ReferencesQuery(@Nullable String vault, @Nullable String file) {}

  public record ReportQuery(@Nullable Boolean named) {}

  public record WalkQuery(
      @Nullable String vault,
      @Nullable Instant at,
      @Nullable @Range(max = GraphView.MAX_DEPTH) Integer depth,
      @Nullable Boolean named) {}

  public record GraphQuery(
      @Nullable String vault,
      @Nullable Instant at,
      @Nullable @Range(max = GraphView.MAX_SKILLS) Integer limit,
      @Nullable Boolean named) {}

  public record GraphDiffQuery(
      @Nullable String vault, Instant from, @Nullable Instant to, @Nullable Boolean named) {}

  public record GraphFeedQuery(
      @Nullable String vault, @Nullable Instant from, @Nullable Boolean snapshot) {}

  public record FeedQuery(@Nullable String vault, @Nullable Instant from) {}

  public record NewLink(
      @Uuid String sourceId, @Uuid String targetId, @Nullable String kind, @Nullable String note) {}

  public record Created(String id) {}
}
