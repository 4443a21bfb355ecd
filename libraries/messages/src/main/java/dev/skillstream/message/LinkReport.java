package dev.skillstream.message;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What needs mending or tidying in a vault. Each list holds up to 10,000 places. {@code dangling},
 * {@code named} and {@code ambiguous} are there if asked for.
 *
 * @param brokenReferences those of every kind, by cause, the latest first
 * @param broken the mentions among them, by text
 * @param brokenElsewhere what this vault has broken in others, which is for those to mend
 * @param hiddenUses how many of the vaults that it uses the caller cannot read. Names that lead
 *     there are listed as dangling
 * @param hiddenEndedUses the same for the vaults that it no longer uses; 0 if no name dangles
 * @param unused the skills that have not been used for 90 days, and that no used skill needs; null
 *     until the vault has 90 days of figures
 * @param cutShort whether a list has reached that limit, so that there may be more
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record LinkReport(
    List<BrokenReferences> brokenReferences,
    List<StillUsed> deprecated,
    List<BrokenLink> broken,
    List<End> unmentioned,
    @Nullable List<Dangling> dangling,
    @Nullable List<NamedReference> named,
    @Nullable List<Dangling> ambiguous,
    int hiddenUses,
    int hiddenEndedUses,
    List<BrokenElsewhere> brokenElsewhere,
    @Nullable List<UsageMessages.SkillUsage> unused,
    boolean cutShort) {
  public LinkReport {
    // An older server does not send them.
    brokenReferences = requireNonNullElse(brokenReferences, List.of());
    deprecated = requireNonNullElse(deprecated, List.of());
    brokenElsewhere = requireNonNullElse(brokenElsewhere, List.of());
  }

  /** The dangling names that never led anywhere. */
  public List<Dangling> neverLed() {
    return requireNonNullElse(dangling, List.<Dangling>of()).stream()
        .filter(one -> !one.broken())
        .toList();
  }

  public int brokenCount() {
    return brokenReferences.stream().mapToInt(group -> group.references().size()).sum();
  }

  /**
   * A deprecated skill of the vault, or one of another vault that this one refers to.
   *
   * @param mend how the caller moves this vault's references to the replacement, if they can
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record StillUsed(
      String skillId,
      String skill,
      DeprecationNote deprecation,
      Impact impact,
      @Nullable String mend) {}

  /**
   * The broken references of other vaults to one skill: those that the caller can read, and a count
   * of the rest.
   */
  public record BrokenElsewhere(
      String skillId, String skill, List<ReferenceView> references, Impact.Unseen unseen) {}
}
