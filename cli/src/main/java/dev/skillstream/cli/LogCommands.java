package dev.skillstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.projection.PrivateCopy;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Trees;
import dev.skillstream.terminal.ProgressLine;
import dev.skillstream.terminal.SafeFiles;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.Submitter;
import dev.skillstream.wire.EventFile;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Words;
import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.io.input.TeeInputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands about the log as a whole. */
final class LogCommands {
  private LogCommands() {}

  /** The forms that events are printed in. */
  enum Format {
    JSONL,
    CSV
  }

  @Command(
      name = "submit",
      description = "Submit commands, one JSON object on each line, and print each outcome.",
      footer = {
        "  echo '{\"changes\": [{\"type\": \"SkillDeleted\", \"skillId\": \"...\"}]}' |",
        "    skillstream submit -"
      })
  static int submit(
      @Parameters(paramLabel = "FILE", description = "A file, or - for standard input.")
          String file,
      @Mixin Session session)
      throws IOException {
    try (InputStream in =
        file.equals("-") ? session.terminal.in() : Files.newInputStream(Path.of(file))) {
      return new Submitter(session.api(), session.terminal).run(in) ? 0 : 1;
    }
  }

  @Command(
      name = "replay",
      description = "Print the events of your vaults, or build a SQLite copy from them.",
      footer = {
        "  skillstream replay --vault acme --from 1w --format csv > week.csv",
        "  skillstream replay --to 2026-03-01 --into march.db"
      })
  static void replay(
      @Option(names = "--vault", paramLabel = "VAULT", description = ReadCommands.ONE_VAULT)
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
              defaultValue = "jsonl",
              description = "jsonl or csv.")
          Format format,
      @Option(
              names = "--into",
              paramLabel = "FILE",
              description = "Build the tables in a new SQLite file.")
          @Nullable Path into,
      @Mixin Session session)
      throws IOException {
    if (into != null && from != null) {
      throw Stop.usage("tables need every event from the start, so --into takes no --from");
    }
    Address events =
        Address.of("events")
            .with("vault", vault)
            .with("from", session.time("--from", from))
            .with("to", session.time("--to", to));
    if (into != null) {
      requireNew(into);
      SafeFiles.replace(
          into,
          temporary -> {
            try (InputStream in =
                    session.api().open("GET", events.with("format", "avro"), null, Map.of());
                ProgressLine progress = new ProgressLine(session.terminal, "Events", 0)) {
              long commands = PrivateCopy.write(temporary, progress.counting(EventFile.read(in)));
              session.show(
                  Trees.of("file", into.toString()).put("commands", commands),
                  "replayed " + Terminal.count(commands, "command") + " into " + into);
            }
          });
      return;
    }
    try (InputStream in =
        session.api().open("GET", events.with("format", Words.of(format)), null, Map.of())) {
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

  @Command(
      name = "backup",
      description = "Save the whole store, with history and users, to a file (admin).",
      footer = {
        "  skillstream backup store.backup",
        "  skillstream serve --data ./new --restore store.backup"
      })
  static void backup(
      @Parameters(paramLabel = "FILE") Path file,
      @Option(names = "--force", description = "Replace the file if it exists.") boolean force,
      @Mixin Session session)
      throws IOException {
    if (!force) {
      requireNew(file);
    }
    AtomicLong events = new AtomicLong();
    SafeFiles.replace(
        file,
        temporary -> {
          // Decoded on its way to the disk, so that what is kept is known to be whole.
          try (InputStream in =
                  session.api().open("GET", Address.of("admin", "backup"), null, Map.of());
              FileOutputStream out = new FileOutputStream(temporary.toFile());
              ProgressLine progress = new ProgressLine(session.terminal, "Events", 0)) {
            EventFile.read(new TeeInputStream(in, out))
                .forEachRemaining(event -> progress.reach(events.incrementAndGet()));
            out.getFD().sync();
          }
        });
    session.show(
        Trees.of("file", file.toString()).put("events", events.get()),
        "saved " + Terminal.count(events.get(), "event") + " to " + file);
  }

  @Command(
      name = "check",
      description = "Compare the tables with the log, and the links with the texts (admin).")
  static int check(@Mixin Session session) throws IOException {
    return audit(session, "check", "found") == 0 ? 0 : 1;
  }

  @Command(
      name = "rebuild",
      description = "Rebuild the tables from the log while they keep answering (admin).")
  static void rebuild(@Mixin Session session) throws IOException {
    audit(session, "rebuild", "mended");
  }

  @Command(
      name = "dead-letters",
      description = "List records on the commands topic that were not commands (admin).")
  static void deadLetters(
      @Option(names = "--limit", paramLabel = "N", description = "The newest N. Default: 100.")
          @Nullable Integer limit,
      @Mixin Session session)
      throws IOException {
    session.showAll(
        Session.items(session.api().get(Address.of("admin", "dead-letters").with("limit", limit))),
        "No dead letters.",
        letter ->
            List.of(
                Session.local(letter.path("time").asText()),
                letter.path("partition").asText("-") + "@" + letter.path("offset").asText("-"),
                Terminal.count(letter.path("size").asInt(), "byte"),
                letter.path("reason").asText()));
  }

  private static long audit(Session session, String action, String verb) throws IOException {
    try (BufferedReader lines =
            new BufferedReader(
                new InputStreamReader(
                    session.api().open("POST", Address.of("admin", action), null, Map.of()),
                    UTF_8));
        ProgressLine progress = new ProgressLine(session.terminal, "Commands replayed:", 0)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        JsonNode report = Trees.parse(line.getBytes(UTF_8));
        progress.reach(report.path("commands").asLong());
        if (report.has("differences")) {
          progress.close();
          session.show(
              report,
              () -> {
                report.path("examples").forEach(example -> session.terminal.say(example.asText()));
                session.terminal.say(
                    "replayed "
                        + Terminal.count(report.path("commands").asLong(), "command")
                        + " and "
                        + verb
                        + " "
                        + Terminal.count(report.path("differences").asLong(), "difference"));
              });
          return report.path("differences").asLong();
        }
      }
    }
    throw session.api().lost();
  }

  private static void requireNew(Path file) {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new Stop(file + " already exists; name a new file");
    }
  }
}
