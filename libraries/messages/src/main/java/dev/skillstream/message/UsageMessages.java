package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.wire.UsageKind;
import dev.skillstream.wire.UsageLimits;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the routes about the use of skills take and give. Days are in UTC, as 2026-03-01. */
public final class UsageMessages {
  public static final int MAX_PAGE = 10_000;

  private UsageMessages() {}

  /**
   * One use, by the caller.
   *
   * @param id the caller's uses with one id count once
   * @param skill its id, its slug, or vault/slug
   * @param time now, if it is left out
   */
  public record ReportedUse(
      @Range(max = UsageLimits.ID_LENGTH) String id,
      @Range(max = 256) String skill,
      @Nullable @Range Integer version,
      @Nullable Instant time,
      @Nullable @Range(max = 256) String agent,
      UsageKind how) {}

  public record UsageBatch(@Range(min = 0, max = UsageLimits.BATCH) List<ReportedUse> uses) {}

  /** A use that had been sent before is accepted again, and still counts once. */
  public record UsageReceipt(int accepted, int dropped) {}

  /** {@code since} is 30 days ago if it is left out. */
  public record UsageQuery(
      @Nullable String vault,
      @Nullable Instant since,
      @Nullable String cursor,
      @Nullable @Range(max = MAX_PAGE) Integer limit) {}

  public record TotalsQuery(
      @Nullable String vault,
      @Nullable String cursor,
      @Nullable @Range(max = MAX_PAGE) Integer limit) {}

  public record SkillUsageQuery(@Nullable String vault, @Nullable Instant since) {}

  /**
   * The use of some skills from one day on.
   *
   * @param counting false if the server was started with {@code --usage off}
   * @param firstDay since when these vaults have had figures; null if they have none
   * @param days for one skill: each day on which it was used, installed or downloaded
   * @param versions for one skill: the newest first
   */
  public record UsageReport(
      String since,
      boolean counting,
      @Nullable String firstDay,
      List<SkillUsage> items,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<DayUsage> days,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<VersionUsage> versions,
      @Nullable String nextCursor) {}

  /**
   * One skill's totals.
   *
   * @param uses reads over MCP, and invocations of installed copies
   * @param downloads through share links
   * @param people how many made those uses; for more than 90 days, at least so many
   * @param lastUsed the time of its last use, however long ago
   */
  public record SkillUsage(
      String skillId,
      String vault,
      String slug,
      long uses,
      long installs,
      long downloads,
      int people,
      @Nullable String lastUsed) {
    public static final Comparator<SkillUsage> MOST_USED_FIRST =
        Comparator.comparingLong(SkillUsage::uses)
            .reversed()
            .thenComparing(SkillUsage::vault)
            .thenComparing(SkillUsage::slug);

    /** Such as "last used 2026-03-01, 2 installs". */
    public String traces() {
      return (lastUsed == null ? "no use is known" : "last used " + lastUsed.substring(0, 10))
          + (installs == 0 ? "" : ", " + count(installs, "install", "installs"))
          + (downloads == 0 ? "" : ", " + count(downloads, "download", "downloads"));
    }
  }

  public record DayUsage(String day, long uses, long installs, long downloads) {}

  /** {@code version} is 0 for the uses whose version is not known. */
  public record VersionUsage(
      int version,
      long uses,
      long installs,
      long downloads,
      int people,
      @Nullable String lastUsed) {}

  /**
   * Whom a change to a skill reaches, by the figures from one day on.
   *
   * @param dependents how many of the skills that refer to it were used, of those that the reader
   *     can see
   */
  public record UsageReach(String since, SkillUsage skill, int dependents, long dependentUses) {
    public String sentence() {
      String own =
          skill.uses == 0
              ? "was not used"
              : "was used "
                  + count(skill.uses, "time", "times")
                  + (skill.people == 0 ? "" : " by " + count(skill.people, "person", "people"));
      return skill.slug
          + " "
          + own
          + " since "
          + since
          + " ("
          + skill.traces()
          + ")"
          + (dependents == 0
              ? ""
              : "; "
                  + count(dependents, "skill that refers to it was", "skills that refer to it were")
                  + " used "
                  + count(dependentUses, "time", "times"));
    }
  }

  /** A row of the table {@code skill_usage}. */
  public record DailyTotal(
      String vaultId,
      String skillId,
      String day,
      int version,
      long reads,
      long invocations,
      long installs,
      long downloads,
      int people,
      @Nullable String lastUsed) {}

  private static String count(long number, String one, String many) {
    return number + " " + (number == 1 ? one : many);
  }
}
