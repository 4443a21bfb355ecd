package dev.skillstream.transfer;

import dev.skillstream.message.Impact;
import dev.skillstream.message.ReferenceView;
import dev.skillstream.report.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Says in lines of text what a change would break, or has broken. */
public final class Breakage {
  private Breakage() {}

  /** The warning before a change. {@code doing} is such as "deleting auth". */
  public static List<String> foreseen(String doing, Impact impact) {
    List<ReferenceView> breaking = impact.breaking();
    int count = breaking.size() + impact.unseen().total();
    List<String> lines = new ArrayList<>();
    lines.add(
        doing
            + " would break "
            + (count == 0 ? "no reference" : Wording.count(count, "reference") + ":"));
    breaking.forEach(one -> lines.add("  " + one.sentence()));
    impact.unseen().lines().forEach(line -> lines.add("  " + line));
    impact.references().stream()
        .filter(one -> one.instead() != null)
        .forEach(one -> lines.add(one.place() + " would then lead to " + one.instead()));
    Optional.ofNullable(impact.usage()).ifPresent(usage -> lines.add(usage.sentence()));
    return withDoubt(lines, impact);
  }

  /** The answer after a skill was deleted or renamed. Nothing if no reference broke. */
  public static List<String> ofBroken(Impact impact) {
    List<String> lines = new ArrayList<>();
    impact
        .broken()
        .forEach(
            group -> {
              lines.add(
                  group.what()
                      + ", which broke "
                      + Wording.count(group.references().size(), "reference")
                      + ":");
              group.references().forEach(one -> lines.add("  " + line(one)));
              lines.add("  fix: " + group.mend());
            });
    if (impact.unseenBroken().total() > 0) {
      lines.add(
          Wording.count(impact.unseenBroken().total(), "reference") + " broke in other vaults:");
      impact.unseenBroken().lines().forEach(line -> lines.add("  " + line));
    }
    return withDoubt(lines, impact);
  }

  /** A manual link is given with its id, by which it can be removed. */
  public static String line(ReferenceView reference) {
    return reference.sentence() + (reference.linkId() == null ? "" : " " + reference.linkId());
  }

  private static List<String> withDoubt(List<String> lines, Impact impact) {
    if (!impact.complete()) {
      lines.add("this list is not complete: it is too long, or some texts are still being indexed");
    }
    return lines;
  }
}
