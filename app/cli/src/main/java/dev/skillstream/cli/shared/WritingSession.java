package dev.skillstream.cli.shared;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.message.ProposalMessages;
import dev.skillstream.message.ProposalView;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Proposed;
import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The session of a command that changes skills or links, and so can propose the change instead. */
public final class WritingSession extends Session {
  @Option(
      names = "--propose",
      description = "Store the change as a proposal, for a writer of the vault to approve.")
  public boolean propose;

  @Option(
      names = "--title",
      paramLabel = "TEXT",
      description = "With --propose: what the proposal does, in one line.")
  @Nullable String title;

  public WritingSession(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Api api() throws IOException {
    if (title != null && !propose) {
      throw Stop.usage("--title goes with --propose");
    }
    Api api = super.api();
    if (propose) {
      api.propose(requireNonNullElse(title, ""));
    }
    return api;
  }

  /** The command's result, in place of its own. */
  public void show(Proposed proposed) {
    String id = proposed.id().substring(0, ProposalView.SHORT_ID);
    show(
        new ProposalMessages.Opened(proposed.id()),
        "proposed as "
            + id
            + "; nothing changes until a writer runs `skillstream proposal approve "
            + id
            + "`");
  }
}
