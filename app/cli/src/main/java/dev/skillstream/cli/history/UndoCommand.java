package dev.skillstream.cli.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.message.Activity;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.message.HistoryMessages.Undone;
import dev.skillstream.message.WriteQuery;
import dev.skillstream.remote.Address;
import dev.skillstream.transfer.Breakage;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class UndoCommand {

  private UndoCommand() {}

  @Command(
      name = "undo",
      description = "Show the diff, ask, then take a command back.",
      footer = {"  skillstream undo", "  skillstream undo 42 --vault acme --dry-run"})
  static void run(
      @Parameters(
              arity = "0..1",
              paramLabel = "SEQUENCE",
              description = "Its number in `activity`. Default: your own latest.")
          @Nullable Integer sequence,
      @Option(
              names = "--vault",
              paramLabel = "VAULT",
              description = "Default: your personal vault, or without a number any.")
          @Nullable String vault,
      @Option(names = "--dry-run", description = "Show the diff, and change nothing.")
          boolean dryRun,
      @Mixin YesOption consent,
      @Mixin WritingSession session)
      throws IOException {
    Undone planned = post(session, new WriteQuery(vault, true), sequence);
    String diff = requireNonNullElse(planned.diff(), "");
    if (!session.json) {
      session.terminal.print(diff);
    } else if (!dryRun && !consent.given) {
      diff.lines().forEach(session.terminal::note);
    }
    Breakage.foreseen("undoing it", requireNonNull(planned.effect().impact()))
        .forEach(session.terminal::note);
    if (dryRun) {
      session.show(planned, () -> session.terminal.note("This would undo " + what(planned) + "."));
      return;
    }
    if (!consent.given) {
      session.terminal.confirm("Undo " + what(planned) + "?");
    }
    // By its number, since the latest command may be another by now.
    Undone done =
        post(
            session,
            new WriteQuery(planned.vault(), null),
            Math.toIntExact(planned.undone().sequence()));
    session.show(
        done,
        "undid "
            + what(done)
            + "; `skillstream undo "
            + done.effect().sequence()
            + " --vault "
            + done.vault()
            + "` takes that back");
  }

  private static Undone post(Session session, WriteQuery query, @Nullable Integer sequence)
      throws IOException {
    return session
        .api()
        .post(Address.of("undo").with(query), new HistoryMessages.Undo(sequence), Undone.class);
  }

  private static String what(Undone undo) {
    Activity command = undo.undone();
    return "command "
        + command.sequence()
        + " of "
        + undo.vault()
        + " ("
        + command.actorName()
        + " "
        + command.summary()
        + ")";
  }
}
