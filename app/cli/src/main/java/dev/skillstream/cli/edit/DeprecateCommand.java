package dev.skillstream.cli.edit;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.message.Impact;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.transfer.Breakage;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class DeprecateCommand {
  private DeprecateCommand() {}

  /** What to say of the skill, and what to move. */
  static final class Wanted {
    @Option(names = "--use", paramLabel = "OTHER", description = "The skill that replaces it.")
    @Nullable String use;

    @Option(
        names = "--reason",
        paramLabel = "TEXT",
        description = "Why it should no longer be used.")
    @Nullable String reason;

    @Option(
        names = "--rewrite",
        description = "Move the vault's certain references to the replacement.")
    boolean rewrite;

    @Option(
        names = "--in",
        paramLabel = "VAULT",
        description =
            "With --rewrite: move those of this vault, which uses the skill's, and leave the skill"
                + " as it is.")
    @Nullable String in;

    @Option(names = "--clear", description = "Take the deprecation back.")
    boolean clear;

    @Option(names = "--dry-run", description = "Show the diff, and change nothing.")
    boolean dryRun;
  }

  @Command(
      name = "deprecate",
      description = "Mark a skill as retired, and say what replaces it.",
      footer = {
        "  skillstream deprecate old-deploy --use deploy --reason \"Needs the old cluster\"",
        "  skillstream deprecate platform/old-deploy --rewrite --in payments"
      })
  static void run(
      @Mixin SkillArgument skill,
      @Mixin Wanted wanted,
      @Mixin YesOption consent,
      @Mixin WritingSession session)
      throws IOException {
    String vault = wanted.in;
    if (vault != null
        && (!wanted.rewrite || wanted.clear || wanted.use != null || wanted.reason != null)) {
      throw Stop.usage("--in goes with --rewrite alone");
    } else if (wanted.clear && (wanted.rewrite || wanted.use != null || wanted.reason != null)) {
      throw Stop.usage("--clear takes no --use, --reason or --rewrite");
    }
    if (vault != null) {
      new RewritePreview(session, skill.address("migrate"), wanted.dryRun, consent.given)
          .run(
              (plan, also) -> new SkillMessages.Migration(vault, plan, also),
              "Move",
              DeprecateCommand::moved)
          .ifPresent(done -> session.show(done, "moved " + moved(done)));
      return;
    }
    String id = skill.outline(session).id();
    if (!wanted.clear) {
      Optional.ofNullable(session.store().impactOf(id).usage())
          .ifPresent(usage -> session.terminal.note(usage.sentence()));
    }
    // Only a change to other skills is asked about.
    RewritePreview preview =
        new RewritePreview(
            session,
            Address.of("skills", id, "deprecate"),
            wanted.dryRun,
            consent.given || !wanted.rewrite);

    Function<Renamed, String> what =
        done ->
            wanted.clear
                ? "the deprecation of " + done.from()
                : done.from()
                    + (done.slug().isEmpty() ? "" : " in favour of " + done.slug())
                    + (wanted.rewrite
                        ? ", with " + Wording.count(done.references(), "reference") + " to move"
                        : "");
    Renamed done =
        preview
            .run(
                (plan, also) ->
                    new SkillMessages.Retirement(
                        wanted.use, wanted.reason, wanted.rewrite, wanted.clear, plan, also),
                wanted.clear ? "Clear" : "Deprecate",
                what)
            .orElse(null);
    if (done != null) {
      session.show(
          done,
          (wanted.clear ? "cleared " : "deprecated ")
              + what.apply(done).replace(" to move", " moved"));
      if (!wanted.clear) {
        noteUses(session, session.store().impactOf(id));
      }
    }
  }

  private static String moved(Renamed done) {
    return Wording.count(done.references(), "reference")
        + " from "
        + done.from()
        + " to "
        + done.slug();
  }

  private static void noteUses(Session session, Impact impact) {
    int count = impact.references().size() + impact.unseen().total();
    session.terminal.note(
        count == 0
            ? "Nothing refers to it any more."
            : "It still has " + Wording.count(count, "reference") + ":");
    Stream.concat(
            impact.references().stream().map(Breakage::line), impact.unseen().lines().stream())
        .forEach(line -> session.terminal.note("  " + line));
  }
}
