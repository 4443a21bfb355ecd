package dev.skillstream.cli.agents;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.TimeInput;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.message.UsageMessages.SkillUsage;
import dev.skillstream.message.UsageMessages.UsageReport;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.UsageQueue;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** How much skills are used. */
@Command(
    name = "usage",
    description = "Show which skills agents use, or one skill's use by day and by version.",
    footer = {"  skillstream usage --vault acme --since 90d", "  skillstream usage code-review"})
public final class UsageCommand implements Callable<Integer> {
  /** The launcher gives up waiting much sooner. This only ends a run that is stuck. */
  private static final Duration HOOK_PATIENCE = Duration.ofSeconds(3);

  @Parameters(paramLabel = "SKILL", arity = "0..1", description = "Default: every skill.")
  private @Nullable String skill;

  @Option(names = "--vault", paramLabel = "VAULT", description = Help.ONE_VAULT)
  private @Nullable String vault;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "An age or a date. The whole UTC day in which it falls counts. Default: 30d.")
  private @Nullable String since;

  @Mixin private Session session;

  private UsageCommand() {}

  @Override
  public Integer call() throws IOException {
    Instant start = since == null ? null : TimeInput.parse(since, ZoneOffset.UTC, Instant.now());
    if (since != null && start == null) {
      throw Stop.usage("--since must be " + TimeInput.FORMS);
    }
    UsageReport figures =
        skill == null
            ? ofAll(start)
            : session
                .api()
                .get(
                    Address.skill(skill, vault).then("usage").with("since", start),
                    UsageReport.class);
    session.show(figures, () -> new UsagePrinter(session.terminal, figures).print());
    UsageMessages.UsageReceipt sent = UsageQueue.of(session.terminal, session.api()).sendQuietly();
    if (sent.dropped() > 0) {
      session.terminal.remark(
          "note",
          "the server dropped "
              + Wording.count(sent.dropped(), "use")
              + " that had been waiting on this machine; docs/usage.md lists the reasons");
    }
    if (sent.accepted() > 0) {
      session.terminal.remark(
          "note",
          Wording.count(sent.accepted(), "use")
              + " had been waiting on this machine, and will be counted in a moment");
    }
    return 0;
  }

  @Command(
      name = "record",
      description =
          "For an agent's hook: report the use of the installed skill that the JSON on standard"
              + " input names. It prints nothing, and never fails.")
  static void record(
      @Option(
              names = "--agent",
              paramLabel = "AGENT",
              converter = Agent.Reader.class,
              defaultValue = "claude",
              description = Agent.NAMES + ". Default: claude.")
          Agent agent,
      @Mixin Session session)
      throws InterruptedException {
    FutureTask<UsageMessages.UsageReceipt> work =
        new FutureTask<>(
            () -> {
              UsageQueue queue = UsageQueue.of(session.terminal, session.api());
              UsageMessages.ReportedUse use =
                  HookCall.read(session.terminal.in()).use(agent, session.terminal);
              if (use != null) {
                queue.add(use);
              }
              return queue.sendQuietly();
            });
    // The task keeps its failures to itself, and its thread does not keep the process alive.
    Thread thread = new Thread(work, "usage-record");
    thread.setDaemon(true);
    thread.start();
    thread.join(HOOK_PATIENCE.toMillis());
  }

  private UsageReport ofAll(@Nullable Instant start) throws IOException {
    List<SkillUsage> items = new ArrayList<>();
    UsageReport page = null;
    do {
      page =
          session
              .api()
              .get(
                  Address.of("usage")
                      .with(
                          new UsageMessages.UsageQuery(
                              vault,
                              start,
                              page == null ? null : page.nextCursor(),
                              UsageMessages.MAX_PAGE)),
                  UsageReport.class);
      items.addAll(page.items());
    } while (page.nextCursor() != null);
    items.sort(SkillUsage.MOST_USED_FIRST);
    return new UsageReport(page.since(), page.counting(), page.firstDay(), items, null, null, null);
  }
}
