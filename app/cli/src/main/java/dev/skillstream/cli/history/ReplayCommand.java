package dev.skillstream.cli.history;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.message.EventFormat;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.terminal.ProgressLine;
import dev.skillstream.wire.EventFile;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class ReplayCommand {
  private ReplayCommand() {}

  @Command(
      name = "replay",
      description = "Print the events of your vaults, or build a SQLite copy from them.",
      footer = {
        "  skillstream replay --vault acme --from 1w --format csv > week.csv",
        "  skillstream replay --to 2026-03-01 --into march.db"
      })
  static void run(
      @Option(names = "--vault", paramLabel = "VAULT", description = Help.ONE_VAULT)
          @Nullable String vault,
      @Option(names = "--from", paramLabel = "TIME", description = "Only events since then.")
          @Nullable String from,
      @Option(
              names = {"--to", "--at"},
              paramLabel = "TIME",
              description = "Only events until then.")
          @Nullable String to,
      @Option(
              names = "--format",
              paramLabel = "FORMAT",
              description = "jsonl or csv. Default: jsonl.")
          @Nullable Format format,
      @Option(
              names = "--into",
              paramLabel = "FILE",
              description = "Build the tables in a new SQLite file.")
          @Nullable Path into,
      @Mixin Session session)
      throws IOException {
    if (into != null && from != null) {
      throw Stop.usage("tables need every event from the start, so --into takes no --from");
    } else if (into != null && format != null) {
      throw Stop.usage("--into writes a SQLite file, so it takes no --format");
    }
    Instant until = session.moment("--to", to, vault, null);
    Address events =
        Address.of("events")
            .with(
                new HistoryMessages.EventQuery(
                    vault,
                    session.moment("--from", from, vault, null),
                    until,
                    into != null
                        ? EventFormat.AVRO
                        : EventFormat.valueOf(requireNonNullElse(format, Format.JSONL).name())));
    if (into != null) {
      SafeFiles.requireNew(into);
      Map<String, String> actors =
          session
              .api()
              .items(
                  Address.of("actors").with(new HistoryMessages.ActorQuery(vault)),
                  HistoryMessages.Actor.class)
              .stream()
              .collect(Collectors.toMap(HistoryMessages.Actor::id, HistoryMessages.Actor::name));
      SafeFiles.replace(
          into,
          temporary -> {
            try (InputStream in = session.api().open(events);
                ProgressLine progress = session.terminal.progress("Events", 0)) {
              long commands =
                  TableCopy.write(temporary, progress.counting(EventFile.read(in)), actors);
              TableCopy.addUsage(temporary, session.api(), vault, until);
              session.show(
                  new Copied(into.toString(), commands),
                  "replayed " + Wording.count(commands, "command") + " into " + into);
            }
          });
      return;
    }
    try (InputStream in = session.api().open(events)) {
      byte[] buffer = new byte[64 * Limits.KIB];
      for (int read = in.read(buffer);
          read >= 0 && !session.terminal.out().checkError();
          read = in.read(buffer)) {
        session.terminal.out().write(buffer, 0, read);
      }
    } catch (IOException e) {
      throw session.api().lost();
    }
  }

  /** The forms that events are printed in. */
  enum Format {
    JSONL,
    CSV
  }

  private record Copied(String file, long commands) {}
}
