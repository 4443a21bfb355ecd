package dev.skillstream.cli.graph;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.message.BrokenReferences;
import dev.skillstream.message.Dangling;
import dev.skillstream.message.Impact;
import dev.skillstream.message.LinkReport;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.report.Wording;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.Breakage;
import java.util.List;
import java.util.Locale;

/**
 * Prints a vault's report, the most urgent first. Each place has a line that starts with what is
 * wrong there.
 */
record ReportPrinter(Terminal terminal, LinkReport report) {
  void print(boolean withEveryName) {
    List<NamedReference> named = requireNonNullElse(report.named(), List.of());
    report.brokenReferences().forEach(this::printBroken);
    report.brokenElsewhere().forEach(this::printElsewhere);
    report.deprecated().forEach(this::printDeprecated);
    report
        .neverLed()
        .forEach(
            one ->
                row(
                    "dangling",
                    one.place()
                        + " -> "
                        + one.name()
                        + (one.nearest() == null ? "" : "; did you mean " + one.nearest() + "?")));
    requireNonNullElse(report.ambiguous(), List.<Dangling>of())
        .forEach(
            one ->
                row(
                    "ambiguous",
                    one.place() + " -> " + one.name() + "; write PLUGIN:" + one.name()));
    requireNonNullElse(report.unused(), List.<UsageMessages.SkillUsage>of())
        .forEach(
            skill ->
                row(
                    "unused",
                    skill.slug()
                        + ": no use in 90 days, and no used skill needs it ("
                        + skill.traces()
                        + ")"));
    report.unmentioned().forEach(file -> row("unmentioned", file.address()));
    if (withEveryName) {
      named.forEach(one -> row("named", one.place() + " -> " + one.targetSlug()));
    }
    terminal.note(
        Wording.count(report.brokenCount(), "broken reference")
            + ", "
            + Wording.count(report.unmentioned().size(), "unmentioned file")
            + (report.named() == null
                ? ""
                : ", "
                    + Wording.count(report.neverLed().size(), "dangling name")
                    + ", "
                    + Wording.count(named.size(), "named reference")));
    if (report.cutShort()) {
      terminal.remark("warning", "a list ends at 10,000 places, so there may be more than these");
    }
    if (report.hiddenEndedUses() > 0) {
      terminal.remark(
          "warning",
          "this vault no longer uses "
              + Wording.count(report.hiddenEndedUses(), "vault")
              + " that you cannot read, so names that led there now dangle; change the names that"
              + " --named lists, or have a manager get access and run `skillstream vault use`");
    }
    if (report.hiddenUses() > 0) {
      terminal.remark(
          "note",
          "this vault uses "
              + Wording.count(report.hiddenUses(), "vault")
              + " that you cannot read, so names that lead there seem to dangle");
    }
  }

  private void printBroken(BrokenReferences group) {
    terminal.say(
        group.what()
            + (group.cause().equals("use_lapsed") ? " after a change by " : " by ")
            + group.actorName()
            + " at "
            + Phrases.local(group.time())
            + ":");
    group.references().forEach(one -> row("broken", Breakage.line(one)));
    row("fix", group.mend());
    terminal.say("");
  }

  private void printElsewhere(LinkReport.BrokenElsewhere skill) {
    terminal.say("References to " + skill.skill() + " are broken in other vaults:");
    skill.references().forEach(one -> row("elsewhere", Breakage.line(one)));
    skill.unseen().lines().forEach(line -> row("elsewhere", line));
    terminal.say("");
  }

  private void printDeprecated(LinkReport.StillUsed skill) {
    Impact impact = skill.impact();
    boolean unused = impact.references().isEmpty() && impact.unseen().total() == 0;
    terminal.say(
        skill.skill()
            + " is "
            + skill.deprecation().words()
            + (unused ? ". Nothing refers to it any more." : ":"));
    impact.references().forEach(one -> row("deprecated", Breakage.line(one)));
    impact.unseen().lines().forEach(line -> row("deprecated", line));
    if (skill.mend() != null) {
      row("fix", skill.mend());
    }
    terminal.say("");
  }

  private void row(String kind, String text) {
    terminal.say(String.format(Locale.ROOT, "%-12s %s", kind, text));
  }
}
