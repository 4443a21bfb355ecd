package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What depends on a skill or a file: the one answer behind every warning and report.
 *
 * @param references those that lead to it, where the caller can read both ends
 * @param broken those that led to it and no longer do, by cause, the latest first
 * @param unseen for the managers of its vault, how many more lead to it from vaults that they
 *     cannot read
 * @param unseenBroken the same for those that are broken
 * @param complete false if there are more than 10,000, or the latest texts have not been searched
 *     for names yet
 * @param usage how much the skill is used; null for a file, and where there are no figures
 */
public record Impact(
    List<ReferenceView> references,
    List<BrokenReferences> broken,
    Unseen unseen,
    Unseen unseenBroken,
    boolean complete,
    @JsonInclude(JsonInclude.Include.NON_NULL) UsageMessages.@Nullable UsageReach usage) {
  /** Without figures of use. */
  public Impact(
      List<ReferenceView> references,
      List<BrokenReferences> broken,
      Unseen unseen,
      Unseen unseenBroken,
      boolean complete) {
    this(references, broken, unseen, unseenBroken, complete, null);
  }

  /**
   * References that are only counted.
   *
   * @param vaults those that have declared a use
   * @param otherLinks the manual links from all the others
   */
  public record Unseen(List<InVault> vaults, int otherLinks) {
    public static final Unseen NONE = new Unseen(List.of(), 0);

    public int total() {
      return otherLinks + vaults.stream().mapToInt(InVault::references).sum();
    }

    public Unseen plus(Unseen more) {
      Map<String, InVault> sums = new LinkedHashMap<>();
      Stream.concat(vaults.stream(), more.vaults.stream())
          .forEach(
              one ->
                  sums.merge(
                      one.vaultId,
                      one,
                      (a, b) -> new InVault(a.vaultId, a.vault, a.references + b.references)));
      return new Unseen(List.copyOf(sums.values()), otherLinks + more.otherLinks);
    }

    /** One line for each count. */
    public List<String> lines() {
      return Stream.concat(
              vaults.stream()
                  .map(one -> one.references + " in " + one.vault + ", which you cannot read"),
              Stream.of(otherLinks)
                  .filter(count -> count > 0)
                  .map(
                      count ->
                          count
                              + (count == 1 ? " manual link" : " manual links")
                              + " from vaults that you cannot read"))
          .toList();
    }
  }

  /**
   * How many references one vault has. {@code vault} is its slug, or the name of a personal vault.
   */
  public record InVault(String vaultId, String vault, int references) {}

  public static final Impact NONE =
      new Impact(List.of(), List.of(), Unseen.NONE, Unseen.NONE, true);

  /** Those that a deletion would break. The others would lead to a namesake. */
  public List<ReferenceView> breaking() {
    return references.stream().filter(one -> one.instead() == null).toList();
  }

  /** The same, with only those of {@code references} that pass a test. */
  public Impact from(Predicate<ReferenceView> kept) {
    return new Impact(
        references.stream().filter(kept).toList(), broken, unseen, unseenBroken, complete, usage);
  }
}
